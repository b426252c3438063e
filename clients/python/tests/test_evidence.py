"""The evidence that a result returns."""

from pytest import approx

from switchback import Client, Result

PLAN = "variable make[2] >= 0, <= 4; minimize [1, 2] @ make; subject to; need: sum(make) >= n"


def solve(client: Client, model: str, **data: float) -> Result:
    result = client.solve(model, allow=["INFEASIBLE", "UNBOUNDED"], **data)
    assert isinstance(result, Result)
    return result


def test_a_constraint_says_which_rows_bind(client: Client) -> None:
    result = solve(client, PLAN + "; cap: make <= [3, 9]", n=5)
    assert result.constraint("need").binding is True
    assert result.constraint("cap").binding.tolist() == [True, False]
    assert result.constraint("cap").slacks == approx([0, 7], abs=1e-6)
    assert (result.farkas, result.ray, result.loosen_by) == ({}, None, {})


def test_an_infeasible_plan_says_by_how_much(client: Client) -> None:
    result = solve(client, PLAN, n=10)
    assert result.loosen_by == approx({"need": 2, "make[0] <= 4": 2, "make[1] <= 4": 2})
    assert result.farkas["need"].multipliers == approx(-0.5)


def test_an_unbounded_model_gives_its_ray(client: Client) -> None:
    result = solve(client, "variable x; variable y; maximize x; subject to; x == 2 * y")
    assert result.ray.to_dict() == approx({"x": 1, "y": 0.5})

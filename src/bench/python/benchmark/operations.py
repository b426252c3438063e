"""Plans over time as formulas, each with its twin in CVXPY."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.random import Generator

from .model import Formulas
from .networks import incidence
from .problem import Array, Matrix


def control(random: Generator, steps: int, states: int) -> Formulas:
    """One step of a predictive controller, whose four inputs saturate."""
    def twin(A: Array, B: Array, start: Array) -> Any:
        x = cp.Variable((steps + 1, states), name="x")
        u = cp.Variable((steps, 4), name="u", bounds=[-0.25, 0.25])
        motion = [x[0] == start, x[1:] == x[:-1] @ A + u @ B]
        return cp.Problem(cp.Minimize(cp.sum_squares(x) + 0.2 * cp.sum_squares(u)), motion)

    text = f"""
        variable x[{steps + 1}, {states}]
        variable u[{steps}, 4] >= -0.25, <= 0.25
        minimize sum_squares(x) + 0.2 * sum_squares(u)
        subject to x[0] == start; x[1:] == x[:-1] @ A + u @ B"""
    turn, _ = np.linalg.qr(random.normal(size=(states, states)))
    B, start = random.normal(size=(4, states)), random.normal(0, 3, states)
    return Formulas(text, twin, {"A": 0.98 * turn, "B": B, "start": start})


def grid(random: Generator, hours: int, towns: int) -> Formulas:
    """How much sun and storage each town builds, and how the grid then runs for a week."""
    shape, lines = (hours, towns), 3 * towns // 2

    def twin(net: Matrix, load: Array, sun: Array, gas: Array, price: Array) -> Any:
        panels, cells = (cp.Variable((1, towns), name=k, nonneg=True) for k in ("panels", "cells"))
        burnt, solar, held, charge, drawn = (
            cp.Variable(shape, name=k, nonneg=True)
            for k in ("burnt", "solar", "held", "charge", "drawn")
        )
        sent = cp.Variable((hours, lines), name="sent", bounds=[-50, 50])
        before = cp.vstack([held[-1:], held[:-1]])
        rules = [
            solar <= cp.multiply(sun, panels),
            held <= cells,
            held == before + 0.88 * charge - drawn,
            burnt + solar + drawn - charge + sent @ net.T == load,
        ]
        cost = cp.sum(burnt @ gas) + cp.sum(panels @ price) + 150 * cp.sum(cells)
        return cp.Problem(cp.Minimize(cost), rules)

    hourly = ("burnt", "solar", "held", "charge", "drawn")
    text = "\n".join(f"variable {name}[{hours}, {towns}] >= 0" for name in hourly) + f"""
        variable panels[{towns}] >= 0
        variable cells[{towns}] >= 0
        variable sent[{hours}, {lines}] >= -50, <= 50
        minimize sum(burnt @ gas) + price @ panels + 150 * sum(cells)
        subject to
          solar <= sun * panels; held <= cells; held == roll(held, 1) + 0.88 * charge - drawn
          burnt + solar + drawn - charge + sent @ net.T == load"""
    daylight = np.clip(-np.cos(2 * np.pi * np.arange(hours) / 24), 0, 1)[:, None]
    return Formulas(text, twin, {
        "net": incidence(random, towns, lines, 5),
        "load": random.uniform(60, 140, towns) * (0.8 + 0.4 * daylight) * random.lognormal(
            0, 0.05, shape
        ),
        "sun": daylight * random.beta(5, 2, shape),
        "gas": random.uniform(45, 95, towns),
        "price": random.uniform(1200, 2400, towns),
    })


def production(random: Generator, weeks: int, products: int) -> Formulas:
    """Stock is built ahead of a season, on twenty shared machines."""
    def twin(orders: Array, storage: Array, hours: Array, capacity: Array) -> Any:
        made, sold = (cp.Variable(orders.shape, name=k, nonneg=True) for k in ("made", "sold"))
        stock = cp.cumsum(made - sold, axis=0)
        rules = [stock >= 0, sold <= orders, made @ hours <= capacity[None, :]]
        return cp.Problem(cp.Maximize(12 * cp.sum(sold) - cp.sum(stock @ storage)), rules)

    text = """
        variable made[rows(orders), columns(orders)] >= 0
        variable sold[rows(orders), columns(orders)] >= 0, <= orders
        let stock = cumsum(made - sold)
        maximize 12 * sum(sold) - sum(stock @ storage)
        subject to stock >= 0; made @ hours <= capacity"""
    season = 1 - 0.7 * np.cos(2 * np.pi * np.arange(weeks) / weeks)
    orders = random.poisson(25 * season[:, None], (weeks, products)).astype(float)
    hours = random.uniform(size=(products, 20)) * (random.uniform(size=(products, 20)) < 0.15)
    return Formulas(text, twin, {
        "orders": orders,
        "storage": random.uniform(0.2, 1, products),
        "hours": hours,
        "capacity": 1.1 * orders.mean(axis=0) @ hours,
    })


def robust_mix(random: Generator, resources: int, products: int) -> Formulas:
    """Each resource suffices at two standard deviations of its uncertain use."""
    def twin(use: Array, doubt: Array, margin: Array) -> Any:
        made = cp.Variable(products, name="made", nonneg=True)
        spread = cp.norm(cp.multiply(doubt, made[None, :]), axis=1)
        return cp.Problem(cp.Maximize(margin @ made), [use @ made + 2 * spread <= 80])

    text = """
        variable made[len(margin)] >= 0
        maximize margin @ made
        subject to use @ made + 2 * norm2(doubt * made, axis=1) <= 80"""
    use, doubt, chance = random.uniform(size=(3, resources, products))
    margin = random.uniform(2, 4, products)
    return Formulas(text, twin, {"use": use, "doubt": doubt * (chance < 0.2) / 4, "margin": margin})


def commitment(random: Generator, hours: int, plants: int) -> Formulas:
    def twin(size: Array, fuel: Array, firing: Array, load: Array) -> Any:
        runs = cp.Variable((hours, plants), name="runs", boolean=True)
        output, most = cp.Variable((hours, plants), name="made"), cp.multiply(runs, size[None, :])
        cost = cp.sum(output @ fuel) + 250 * cp.sum(runs) + cp.sum(cp.pos(cp.diff(runs)) @ firing)
        rules = [0.35 * most <= output, output <= most, cp.sum(output, axis=1) == load]
        return cp.Problem(cp.Minimize(cost), rules)

    text = """
        variable runs[len(load), len(size)] binary
        variable made[len(load), len(size)]
        minimize sum(made @ fuel) + 250 * sum(runs) + sum(pos(diff(runs)) @ firing)
        subject to 0.35 * size * runs <= made <= size * runs; sum(made, axis=1) == load"""
    size = random.uniform(60, 320, plants)
    return Formulas(text, twin, {
        "size": size,
        "fuel": random.uniform(25, 70, plants),
        "firing": random.uniform(400, 3000, plants),
        "load": size.sum() * (0.55 - 0.25 * np.cos(2 * np.pi * np.arange(hours) / 24)),
    })

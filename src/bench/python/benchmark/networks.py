"""Flows, places and grids as formulas, each with its twin in CVXPY."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.random import Generator
from scipy import sparse, spatial

from .model import Formulas
from .problem import Array, Matrix


def incidence(random: Generator, nodes: int, arcs: int, longest: int) -> Matrix:
    """Each node leads to the next, and the other arcs skip a few."""
    source = np.append(np.arange(nodes), random.integers(nodes, size=arcs - nodes))
    skip = np.append(np.ones(nodes, int), random.integers(2, longest + 1, arcs - nodes))
    at = sparse.identity(nodes, format="csc")
    return (at[:, (source + skip) % nodes] - at[:, source]).tocsr()


def _distances(random: Generator, here: int, there: int) -> Array:
    return spatial.distance_matrix(*(random.uniform(size=(k, 2)) for k in (here, there)))


def commodities(random: Generator, arcs: int, goods: int) -> Formulas:
    def twin(net: Matrix, toll: Array, balance: Array, width: Array) -> Any:
        flow = cp.Variable((arcs, goods), name="flow", nonneg=True)
        rules = [net @ flow == balance, cp.sum(flow, axis=1) <= width]
        return cp.Problem(cp.Minimize(cp.sum(toll @ flow)), rules)

    text = """
        variable flow[len(toll), columns(balance)] >= 0
        minimize sum(toll @ flow)
        subject to net @ flow == balance; sum(flow, axis=1) <= width"""
    net = incidence(random, 2 * arcs // 9, arcs, 10)
    today = random.uniform(size=(arcs, goods)) * (random.uniform(size=(arcs, goods)) < 0.2)
    toll, width = random.uniform(1, 10, arcs), 0.1 + today.sum(axis=1)
    return Formulas(text, twin, {"net": net, "toll": toll, "balance": net @ today, "width": width})


def shipping(random: Generator, depots: int, shops: int) -> Formulas:
    def twin(distance: Array, stock: Array, orders: Array) -> Any:
        sent = cp.Variable(distance.shape, name="sent", nonneg=True)
        rules = [cp.sum(sent, axis=1) <= stock, cp.sum(sent, axis=0) >= orders]
        return cp.Problem(cp.Minimize(cp.sum(cp.multiply(distance, sent))), rules)

    text = """
        variable sent[len(stock), len(orders)] >= 0
        minimize sum(distance * sent)
        subject to sum(sent, axis=1) <= stock; sum(sent, axis=0) >= orders"""
    stock, orders = random.uniform(1, 2, depots), random.uniform(1, 3, shops)
    stock *= 1.15 * orders.sum() / stock.sum()
    distance = _distances(random, depots, shops)
    return Formulas(text, twin, {"distance": distance, "stock": stock, "orders": orders})


def smooth_transport(random: Generator, origins: int, ends: int) -> Formulas:
    def twin(distance: Array, leaving: Array, arriving: Array) -> Any:
        trips = cp.Variable(distance.shape, name="trips", nonneg=True)
        cost = cp.sum(cp.multiply(distance, trips)) - 0.04 * cp.sum(cp.entr(trips))
        rules = [cp.sum(trips, axis=1) == leaving, cp.sum(trips, axis=0) == arriving]
        return cp.Problem(cp.Minimize(cost), rules)

    text = """
        variable trips[len(leaving), len(arriving)] >= 0
        minimize sum(distance * trips) - 0.04 * sum(entr(trips))
        subject to sum(trips, axis=1) == leaving; sum(trips, axis=0) == arriving"""
    leaving, arriving = (random.dirichlet(np.full(k, 8)) for k in (origins, ends))
    distance = _distances(random, origins, ends)
    return Formulas(text, twin, {"distance": distance, "leaving": leaving, "arriving": arriving})


def bandwidth(random: Generator, links: int, users: int) -> Formulas:
    """Proportional fairness, among users whose paths take four nearby links."""
    def twin(paths: Matrix, width: Array, rank: Array) -> Any:
        share = cp.Variable(users, name="share", nonneg=True)
        return cp.Problem(cp.Maximize(rank @ cp.log(share)), [paths @ share <= width])

    text = """
        variable share[len(rank)] >= 0
        maximize rank @ log(share)
        subject to paths @ share <= width"""
    home, at = random.integers(links, size=users), sparse.identity(links, format="csc")
    hops = [at[:, (home + random.integers(50, size=users)) % links] for _ in range(4)]
    width, rank = random.uniform(4, 16, links), random.uniform(1, 4, users)
    return Formulas(text, twin, {"paths": sum(hops).tocsr(), "width": width, "rank": rank})


def denoising(random: Generator, height: int, width: int) -> Formulas:
    """Isotropic total variation, on tiles under noise."""
    def twin(noisy: Array) -> Any:
        clean = cp.Variable(noisy.shape, name="clean")
        return cp.Problem(cp.Minimize(cp.sum_squares(clean - noisy) + 0.25 * cp.tv(clean)))

    text = """
        variable clean[rows(noisy), columns(noisy)]
        let corner = clean[:-1, :-1]
        let south = reshape(clean[1:, :-1] - corner, -1)
        let east = reshape(clean[:-1, 1:] - corner, -1)
        minimize sum_squares(clean - noisy) + 0.25 * sum(norm2(vstack(south, east), axis=0))"""
    tiles = random.uniform(size=(5, 5))
    picture = tiles[np.ix_(5 * np.arange(height) // height, 5 * np.arange(width) // width)]
    return Formulas(text, twin, {"noisy": random.normal(picture, 0.1)})


def depots(random: Generator, places: int, customers: int) -> Formulas:
    def twin(carriage: Array, orders: Array, lease: Array, size: Array) -> Any:
        built = cp.Variable(places, name="built", boolean=True)
        serves = cp.Variable(carriage.shape, name="serves", nonneg=True)
        rules = [
            cp.sum(serves, axis=0) == 1,
            serves @ orders <= cp.multiply(size, built),
            serves <= built[:, None],
        ]
        return cp.Problem(cp.Minimize(lease @ built + cp.sum(cp.multiply(carriage, serves))), rules)

    text = """
        variable built[len(lease)] binary
        variable serves[len(lease), len(orders)] >= 0
        minimize lease @ built + sum(carriage * serves)
        subject to
          sum(serves, axis=0) == 1; serves @ orders <= size * built; serves <= built[:, None]"""
    orders = random.uniform(5, 30, customers)
    return Formulas(text, twin, {
        "carriage": 12 * _distances(random, places, customers) * orders,
        "orders": orders,
        "lease": random.uniform(350, 750, places),
        "size": random.uniform(2, 6, places) * orders.sum() / places,
    })

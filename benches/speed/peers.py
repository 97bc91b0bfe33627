"""Plan a plant with CP-SAT or PyVRP, and print the value. It prints nothing if the peer cannot state the plant.

Usage: peers.py cp-sat|pyvrp WORKS SECONDS

WORKS is the JSON that works.rs writes: a list of the fields of `Works`.
"""

import importlib
import json
import sys
from collections import defaultdict
from typing import Any, NamedTuple


class Order(NamedTuple):
    product: int
    lengths: list[int | None]
    release: int
    due: int
    value: int
    group: int | None
    late_after: int
    late_cost: int
    is_firm: bool
    quantity: int
    rates: list[int] | None


class Works(NamedTuple):
    orders: list[Order]
    changeovers: list[list[int]]
    last_product: int
    sets_up_after_release: bool
    min_lot: int | None

    def changeover(self, before: int, after: int) -> int:
        return self.changeovers[before][after] if self.changeovers and before != after else 0


class Visit(NamedTuple):
    """An order on one line of the CP-SAT model."""

    order: Order
    length: Any
    start: Any
    is_present: Any


def cp_sat(works: Works, seconds: float) -> int | None:
    """An optional interval for each order on each line, and a circuit through them if there are changeovers."""
    library = importlib.import_module("ortools.sat.python.cp_model")
    model = library.CpModel()
    lots: dict[object, Any] = defaultdict(lambda: model.new_bool_var("lot"))
    lines: dict[int, list[Visit]] = defaultdict(list)
    value = 0
    for number, order in enumerate(works.orders):
        is_accepted = lots[("alone", number) if order.group is None else order.group]
        value += order.value * is_accepted
        for line, visit in (in_parts if works.min_lot else whole)(model, works, order, is_accepted):
            lines[line].append(visit)
        if order.is_firm:
            model.add(is_accepted == 1)
    for visits in lines.values():
        keep_apart(model, visits)
        value -= sum(late_cost(model, visit) for visit in visits if visit.order.late_cost)
        if works.changeovers:
            change_over(model, works, visits)

    model.maximize(value)
    solver = library.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 8
    has_plan = solver.solve(model) in (library.OPTIMAL, library.FEASIBLE)
    return round(solver.objective_value) if has_plan else 0


def whole(model: Any, _: Works, order: Order, is_accepted: Any) -> list[tuple[int, Visit]]:
    visits = []
    for line, length in enumerate(order.lengths):
        if length is not None and order.release + length <= order.due:
            start = model.new_int_var(order.release, order.due - length, "start")
            visits.append((line, Visit(order, length, start, model.new_bool_var("line"))))
    model.add_exactly_one([~is_accepted, *(visit.is_present for _, visit in visits)])
    return visits


def in_parts(model: Any, works: Works, order: Order, is_accepted: Any) -> list[tuple[int, Visit]]:
    """An order has at most one part on each line."""
    visits, sizes = [], []
    for line, rate in enumerate(order.rates or []):
        if rate:
            is_present, size = model.new_bool_var("line"), model.new_int_var(0, order.quantity, "size")
            start, length = (
                model.new_int_var(order.release, order.due, "start"),
                model.new_int_var(0, order.due, "length"),
            )
            model.add(size >= min(works.min_lot or 0, order.quantity) * is_present)
            model.add(size <= order.quantity * is_present)
            model.add(rate * length >= size)
            visits.append((line, Visit(order, length, start, is_present)))
            sizes.append(size)
    model.add(sum(sizes) == order.quantity * is_accepted)
    return visits


def late_cost(model: Any, visit: Visit) -> Any:
    lateness = model.new_int_var(0, visit.order.due, "lateness")
    model.add(lateness >= visit.start + visit.length - visit.order.late_after).only_enforce_if(visit.is_present)
    return visit.order.late_cost * lateness


def keep_apart(model: Any, visits: list[Visit]) -> None:
    """The loads by each due date say nothing new, and give the solver a much better relaxation."""
    intervals = []
    for visit in visits:
        end = model.new_int_var(0, visit.order.due, "end")
        intervals.append(model.new_optional_interval_var(visit.start, visit.length, end, visit.is_present, "run"))
    model.add_no_overlap(intervals)
    for due in {visit.order.due for visit in visits}:
        model.add(sum(time_taken(visit) for visit in visits if visit.order.due <= due) <= due)


def time_taken(visit: Visit) -> Any:
    """A part that is absent has no size, and needs no length."""
    return visit.length * visit.is_present if isinstance(visit.length, int) else visit.length


def change_over(model: Any, works: Works, visits: list[Visit]) -> None:
    """The line's own node is the last."""
    home = len(visits)
    arcs = [(node, home, model.new_bool_var("last")) for node in range(home + 1)]
    ends = [(visit.start + visit.length, visit.order.product) for visit in visits] + [(0, works.last_product)]
    for node, visit in enumerate(visits):
        model.add_implication(arcs[home][2], ~visit.is_present)
        for before, (end, product) in enumerate(ends):
            follows = ~visit.is_present if before == node else model.new_bool_var("follows")
            arcs.append((before, node, follows))
            if before != node:
                changeover = works.changeover(product, visit.order.product)
                model.add(visit.start >= end + changeover).only_enforce_if(follows)
                if works.sets_up_after_release:
                    model.add(visit.start >= visit.order.release + changeover).only_enforce_if(follows)
    model.add_circuit(arcs)


def pyvrp(works: Works, seconds: float) -> int | None:
    """A line is a vehicle and an order is an optional client. The lines must be alike, and no order in a group."""
    if any(len(set(order.lengths)) > 1 or order.group is not None for order in works.orders):
        return None
    library = importlib.import_module("pyvrp")
    model = library.Model()
    places = [(model.add_location(0, 0), works.last_product)]
    model.add_depot(places[0][0])
    model.add_vehicle_type(len(works.orders[0].lengths))

    # It minimises distance and lost prizes together, so a unit of value must outweigh a changeover.
    times = [time for row in works.changeovers for time in row]
    scale = 1 + 3 * sum(times) // max(len(times), 1)
    for order in works.orders:
        length = order.lengths[0] or 0
        if order.release + length <= order.due:
            places.append((model.add_location(0, 0), order.product))
            window = {"tw_early": order.release, "tw_late": order.due - length}
            model.add_client(
                places[-1][0], service_duration=length, prize=order.value * scale, required=False, **window
            )
    for place, product in places:
        for number, (onward, next_product) in enumerate(places):
            time = works.changeover(product, next_product) if number else 0
            model.add_edge(place, onward, distance=time, duration=time)

    best = model.solve(library.stop.MaxRuntime(seconds), display=False).best
    return int(best.prizes()) // scale if best.is_feasible() else 0


if __name__ == "__main__":
    with open(sys.argv[2]) as file:
        rows, *others = json.load(file)
    peer = {"cp-sat": cp_sat, "pyvrp": pyvrp}[sys.argv[1]]
    found = peer(Works([Order(*row) for row in rows], *others), float(sys.argv[3]))
    if found is not None:
        print(found)

"""Packs eggs into the smallest polygon: the lagrange model, written by ovalpack.

    python THIS_FILE --solver ipopt -o packing.json && ovalpack verify packing.json

Equation numbers are those of Kampas, Pinter and Castillo, "Packing ovals in optimized regular
polygons". Variables are measured from the container's centre, in multiples of `unit`.
"""

import argparse
import json
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import redirect_stdout, suppress
from pathlib import Path

import pyomo.environ as pyo
from pyomo.core.expr import replace_expressions
from pyomo.opt import ReaderFactory


def build_model():
    """The model, at its starting point. Its data is at the end of this file."""
    m = pyo.ConcreteModel()

    # The items.
    m.ITEMS = pyo.Set(dimen=1, initialize=members(ITEMS))
    # The items that are not circles, and so have an angle.
    m.TURNING = pyo.Set(dimen=1, initialize=members(TURNING))
    # The container's sides. The last is the bottom.
    m.SIDES = pyo.Set(dimen=1, initialize=members(SIDES))
    # Item i must stay behind side k.
    m.WALLS = pyo.Set(dimen=2, initialize=members(WALLS))
    # Item i must not overlap item j, where i < j.
    m.PAIRS = pyo.Set(dimen=2, initialize=members(PAIRS))

    # The model's unit of length, a power of two.
    m.unit = pyo.Param(initialize=SCALARS["unit"])

    # The container's centre, which is the model's origin.
    m.center_x = pyo.Param(initialize=SCALARS["center_x"])
    m.center_y = pyo.Param(initialize=SCALARS["center_y"])

    # The container's size at the start.
    m.apothem = pyo.Param(initialize=SCALARS["apothem"])

    # Equation (1): (x/a)^p + exp(t*x)*(y/b)^p <= 1.
    m.a = pyo.Param(m.ITEMS, initialize=column(ITEMS, "a"))
    m.b = pyo.Param(m.ITEMS, initialize=column(ITEMS, "b"))
    m.p = pyo.Param(m.ITEMS, initialize=column(ITEMS, "p"))
    m.t = pyo.Param(m.ITEMS, initialize=column(ITEMS, "t"))

    # The starting pose.
    m.x0 = pyo.Param(m.ITEMS, initialize=column(ITEMS, "x0"))
    m.y0 = pyo.Param(m.ITEMS, initialize=column(ITEMS, "y0"))
    m.theta0 = pyo.Param(m.ITEMS, initialize=column(ITEMS, "theta0"))

    # The shape and the starting centre, in the model's units.
    m.A = pyo.Param(m.ITEMS, initialize=lambda m, i: m.a[i] / m.unit)
    m.B = pyo.Param(m.ITEMS, initialize=lambda m, i: m.b[i] / m.unit)
    m.T = pyo.Param(m.ITEMS, initialize=lambda m, i: m.t[i] * m.unit)
    m.xc0 = pyo.Param(m.ITEMS, initialize=lambda m, i: (m.x0[i] - m.center_x) / m.unit)
    m.yc0 = pyo.Param(m.ITEMS, initialize=lambda m, i: (m.y0[i] - m.center_y) / m.unit)

    # No point of the container lies farther out than this.
    m.span = pyo.Param(initialize=SCALARS["span"])

    # Bounds on the container's size.
    m.d_min = pyo.Param(initialize=SCALARS["d_min"])
    m.d_max = pyo.Param(initialize=SCALARS["d_max"])

    # The centre of item i.
    m.xc = pyo.Var(
        m.ITEMS,
        bounds=lambda m, i: (-m.span, m.span),
        initialize=lambda m, i: m.xc0[i],
    )
    m.yc = pyo.Var(
        m.ITEMS,
        bounds=lambda m, i: (-m.span, m.span),
        initialize=lambda m, i: m.yc0[i],
    )

    # How far an item may turn from its start.
    m.max_turn = pyo.Param(m.TURNING, initialize=column(TURNING, "max_turn"))

    # The angle of item i, in radians anticlockwise.
    m.theta = pyo.Var(
        m.TURNING,
        bounds=lambda m, i: (m.theta0[i] - m.max_turn[i], m.theta0[i] + m.max_turn[i]),
        initialize=lambda m, i: m.theta0[i],
    )

    @m.Expression(m.ITEMS)
    def cos_theta(m, i):
        return pyo.cos(m.theta[i]) if i in m.TURNING else 1

    @m.Expression(m.ITEMS)
    def sin_theta(m, i):
        return pyo.sin(m.theta[i]) if i in m.TURNING else 0

    # Equation (5): the outward normal of side k.
    m.cx = pyo.Param(m.SIDES, initialize=column(SIDES, "cx"))
    m.cy = pyo.Param(m.SIDES, initialize=column(SIDES, "cy"))

    # The least value that the equation of item i may take on item j.
    m.epsilon = pyo.Param(initialize=SCALARS["epsilon"])

    # The contact at the start.
    m.wall_x0 = pyo.Param(m.WALLS, initialize=column(WALLS, "wall_x0"))
    m.wall_y0 = pyo.Param(m.WALLS, initialize=column(WALLS, "wall_y0"))
    m.wall_lambda0 = pyo.Param(m.WALLS, initialize=column(WALLS, "wall_lambda0"))

    # Equation (3): the point of item i that is farthest towards side k.
    m.wall_x = pyo.Var(
        m.WALLS,
        bounds=lambda m, i, k: (-m.span, m.span),
        initialize=lambda m, i, k: m.wall_x0[i, k],
    )
    m.wall_y = pyo.Var(
        m.WALLS,
        bounds=lambda m, i, k: (-m.span, m.span),
        initialize=lambda m, i, k: m.wall_y0[i, k],
    )

    # Bounds on the item's multiplier at a side, which is 1 over its gradient's length.
    m.lambda_min = pyo.Param(m.ITEMS, initialize=column(ITEMS, "lambda_min"))
    m.lambda_max = pyo.Param(m.ITEMS, initialize=column(ITEMS, "lambda_max"))

    # Its multiplier.
    m.wall_lambda = pyo.Var(
        m.WALLS,
        bounds=lambda m, i, k: (m.lambda_min[i], m.lambda_max[i]),
        initialize=lambda m, i, k: m.wall_lambda0[i, k],
    )

    # The contact at the start.
    m.pair_x0 = pyo.Param(m.PAIRS, initialize=column(PAIRS, "pair_x0"))
    m.pair_y0 = pyo.Param(m.PAIRS, initialize=column(PAIRS, "pair_y0"))
    m.pair_lambda0 = pyo.Param(m.PAIRS, initialize=column(PAIRS, "pair_lambda0"))

    # Equation (10): the point of item j where the equation of item i is least.
    m.pair_x = pyo.Var(
        m.PAIRS,
        bounds=lambda m, i, j: (-m.span, m.span),
        initialize=lambda m, i, j: m.pair_x0[i, j],
    )
    m.pair_y = pyo.Var(
        m.PAIRS,
        bounds=lambda m, i, j: (-m.span, m.span),
        initialize=lambda m, i, j: m.pair_y0[i, j],
    )

    # Its multiplier, which grows in size with the distance between the items.
    m.pair_lambda = pyo.Var(
        m.PAIRS,
        bounds=lambda m, i, j: (None, 0),
        initialize=lambda m, i, j: m.pair_lambda0[i, j],
    )

    # The container's apothem.
    m.d = pyo.Var(
        bounds=lambda m: (m.d_min, m.d_max),
        initialize=lambda m: m.apothem / m.unit,
    )

    # Equations (9) and (8): the contact point in the frame of item i, over its axes.
    @m.Expression(m.WALLS)
    def wall_omega(m, i, k):
        return (
            ((m.wall_x[i, k] - m.xc[i]) * m.cos_theta[i]
            + (m.wall_y[i, k] - m.yc[i]) * m.sin_theta[i]) / m.A[i]
        )

    @m.Expression(m.WALLS)
    def wall_phi(m, i, k):
        return (
            ((m.wall_y[i, k] - m.yc[i]) * m.cos_theta[i]
            - (m.wall_x[i, k] - m.xc[i]) * m.sin_theta[i]) / m.B[i]
        )

    @m.Expression(m.WALLS)
    def wall_tail(m, i, k):
        return pyo.exp(m.T[i] * m.A[i] * m.wall_omega[i, k]) * m.wall_phi[i, k] ** (m.p[i] - 1)

    # Equation (1) there.
    @m.Expression(m.WALLS)
    def wall_e(m, i, k):
        return m.wall_omega[i, k] ** m.p[i] + m.wall_tail[i, k] * m.wall_phi[i, k] - 1

    # Its gradient along the item's axes.
    @m.Expression(m.WALLS)
    def wall_eu(m, i, k):
        return (
            m.p[i] / m.A[i] * m.wall_omega[i, k] ** (m.p[i] - 1)
            + m.T[i] * m.wall_tail[i, k] * m.wall_phi[i, k]
        )

    @m.Expression(m.WALLS)
    def wall_ev(m, i, k):
        return m.p[i] / m.B[i] * m.wall_tail[i, k]

    # Equations (6) and (7), with the sine that (7) lacks in print.
    @m.Expression(m.WALLS)
    def wall_ex(m, i, k):
        return m.wall_eu[i, k] * m.cos_theta[i] - m.wall_ev[i, k] * m.sin_theta[i]

    @m.Expression(m.WALLS)
    def wall_ey(m, i, k):
        return m.wall_eu[i, k] * m.sin_theta[i] + m.wall_ev[i, k] * m.cos_theta[i]

    # Equations (9) and (8): the contact point in the frame of item i, over its axes.
    @m.Expression(m.PAIRS)
    def first_omega(m, i, j):
        return (
            ((m.pair_x[i, j] - m.xc[i]) * m.cos_theta[i]
            + (m.pair_y[i, j] - m.yc[i]) * m.sin_theta[i]) / m.A[i]
        )

    @m.Expression(m.PAIRS)
    def first_phi(m, i, j):
        return (
            ((m.pair_y[i, j] - m.yc[i]) * m.cos_theta[i]
            - (m.pair_x[i, j] - m.xc[i]) * m.sin_theta[i]) / m.B[i]
        )

    @m.Expression(m.PAIRS)
    def first_tail(m, i, j):
        return pyo.exp(m.T[i] * m.A[i] * m.first_omega[i, j]) * m.first_phi[i, j] ** (m.p[i] - 1)

    # Equation (1) there.
    @m.Expression(m.PAIRS)
    def first_e(m, i, j):
        return m.first_omega[i, j] ** m.p[i] + m.first_tail[i, j] * m.first_phi[i, j] - 1

    # Its gradient along the item's axes.
    @m.Expression(m.PAIRS)
    def first_eu(m, i, j):
        return (
            m.p[i] / m.A[i] * m.first_omega[i, j] ** (m.p[i] - 1)
            + m.T[i] * m.first_tail[i, j] * m.first_phi[i, j]
        )

    @m.Expression(m.PAIRS)
    def first_ev(m, i, j):
        return m.p[i] / m.B[i] * m.first_tail[i, j]

    # Equations (6) and (7), with the sine that (7) lacks in print.
    @m.Expression(m.PAIRS)
    def first_ex(m, i, j):
        return m.first_eu[i, j] * m.cos_theta[i] - m.first_ev[i, j] * m.sin_theta[i]

    @m.Expression(m.PAIRS)
    def first_ey(m, i, j):
        return m.first_eu[i, j] * m.sin_theta[i] + m.first_ev[i, j] * m.cos_theta[i]

    # Equations (9) and (8): the contact point in the frame of item j, over its axes.
    @m.Expression(m.PAIRS)
    def second_omega(m, i, j):
        return (
            ((m.pair_x[i, j] - m.xc[j]) * m.cos_theta[j]
            + (m.pair_y[i, j] - m.yc[j]) * m.sin_theta[j]) / m.A[j]
        )

    @m.Expression(m.PAIRS)
    def second_phi(m, i, j):
        return (
            ((m.pair_y[i, j] - m.yc[j]) * m.cos_theta[j]
            - (m.pair_x[i, j] - m.xc[j]) * m.sin_theta[j]) / m.B[j]
        )

    @m.Expression(m.PAIRS)
    def second_tail(m, i, j):
        return pyo.exp(m.T[j] * m.A[j] * m.second_omega[i, j]) * m.second_phi[i, j] ** (m.p[j] - 1)

    # Equation (1) there.
    @m.Expression(m.PAIRS)
    def second_e(m, i, j):
        return m.second_omega[i, j] ** m.p[j] + m.second_tail[i, j] * m.second_phi[i, j] - 1

    # Its gradient along the item's axes.
    @m.Expression(m.PAIRS)
    def second_eu(m, i, j):
        return (
            m.p[j] / m.A[j] * m.second_omega[i, j] ** (m.p[j] - 1)
            + m.T[j] * m.second_tail[i, j] * m.second_phi[i, j]
        )

    @m.Expression(m.PAIRS)
    def second_ev(m, i, j):
        return m.p[j] / m.B[j] * m.second_tail[i, j]

    # Equations (6) and (7), with the sine that (7) lacks in print.
    @m.Expression(m.PAIRS)
    def second_ex(m, i, j):
        return m.second_eu[i, j] * m.cos_theta[j] - m.second_ev[i, j] * m.sin_theta[j]

    @m.Expression(m.PAIRS)
    def second_ey(m, i, j):
        return m.second_eu[i, j] * m.sin_theta[j] + m.second_ev[i, j] * m.cos_theta[j]

    m.container_size = pyo.Objective(expr=m.d)

    # Equation (3): at the line maximum, the side's normal is the item's.
    @m.Constraint(m.WALLS)
    def wall_normal_x(m, i, k):
        return m.wall_lambda[i, k] * m.wall_ex[i, k] == m.cx[k]

    @m.Constraint(m.WALLS)
    def wall_normal_y(m, i, k):
        return m.wall_lambda[i, k] * m.wall_ey[i, k] == m.cy[k]

    @m.Constraint(m.WALLS)
    def wall_on_item(m, i, k):
        return m.wall_e[i, k] == 0

    # Equation (4): the line maximum lies behind the side.
    @m.Constraint(m.WALLS)
    def inside(m, i, k):
        return m.cx[k] * m.wall_x[i, k] + m.cy[k] * m.wall_y[i, k] <= m.d

    # Equation (10): at a point of item j, the two gradients are opposed.
    @m.Constraint(m.PAIRS)
    def tangent_x(m, i, j):
        return m.first_ex[i, j] == m.pair_lambda[i, j] * m.second_ex[i, j]

    @m.Constraint(m.PAIRS)
    def tangent_y(m, i, j):
        return m.first_ey[i, j] == m.pair_lambda[i, j] * m.second_ey[i, j]

    @m.Constraint(m.PAIRS)
    def on_second(m, i, j):
        return m.second_e[i, j] == 0

    # Model (12): that point lies outside item i.
    @m.Constraint(m.PAIRS)
    def apart(m, i, j):
        return m.first_e[i, j] >= m.epsilon

    # Add your own constraints here.

    return m


def members(table):
    """The members of a table's set."""
    count = len(table["indices"])
    return [row[0] if count == 1 else row[:count] for row in table["rows"]]


def column(table, name):
    """One parameter of a table, by member."""
    place = len(table["indices"]) + table["columns"].index(name)
    return dict(zip(members(table), (row[place] for row in table["rows"])))


def packing(m):
    """The model's current point, as a packing in ovalpack's JSON format."""
    unit, center = pyo.value(m.unit), [pyo.value(m.center_x), pyo.value(m.center_y)]
    container = {"shape": "polygon", "sides": 4}
    container["apothem"] = unit * m.d.value
    if any(center):
        container["center"] = center
    items = []
    for i in m.ITEMS:
        item = {"a": m.a[i], "b": m.b[i], "p": m.p[i], "t": m.t[i]}
        item["x"] = center[0] + unit * m.xc[i].value
        item["y"] = center[1] + unit * m.yc[i].value
        item["theta"] = m.theta[i].value if i in m.TURNING else 0
        if i in ITEM_NAMES:
            item["name"] = ITEM_NAMES[i]
        items.append(item)
    named = {} if NAME is None else {"name": NAME}
    return {"format": 1, **named, "container": container, "items": items}


def solve(m, solver, options, time=None, log=False):
    """Runs a solver, loads its point, reports its claims, and returns how it ended.

    The solver is a program that speaks -AMPL, or failing that one of Pyomo's names.
    """
    program = shutil.which(solver)
    try:
        with redirect_stdout(sys.stderr):
            if program:
                results, bound = run_program(m, os.path.abspath(program), options, time, log)
            else:
                results, bound = run_interface(m, solver, options, time, log)
            has_point = len(results.solution) > 0 and len(results.solution(0).variable) > 0
            if has_point:
                # Pyomo would refuse the point of a solver that was stopped.
                results.solver.status = pyo.SolverStatus.ok
                m.solutions.load_from(results)
    except Exception as error:  # Pyomo has no one type for a solver that fails.
        fail(4, f"{solver} failed: {error}")
    report(m, results, has_point, bound)
    if not has_point:
        fail(4, f"{solver} gave no point")
    return results.solver.termination_condition


def family_of(*paths):
    """The kind of solver, by the first of its names that tells."""
    others = "couenne|bonmin|ipopt|pounce|gurobi"
    for name in (os.path.basename(path).lower() for path in paths):
        if found := re.search(r"(?<![a-z])scip(?=ampl|[^a-z]|$)|" + others, name):
            return found[0]
    return None


def with_defaults(family, options, time):
    """The options for a kind of solver. The user's take precedence."""
    defaults = {}
    if family in ("ipopt", "pounce", "bonmin"):
        defaults = {**IPOPT_OPTIONS, "max_cpu_time": time}
    elif family == "couenne":
        defaults = {**IPOPT_OPTIONS, "time_limit": time}
    elif family == "scip":
        # SCIP's own default is a gap of 0, which it seldom reaches.
        defaults = {"limits/gap": 1e-4, "limits/time": time}
    elif family == "gurobi":
        defaults = {"TimeLimit": time}
    return {key: value for key, value in {**defaults, **options}.items() if value is not None}


def spelled(options, separator):
    """Each option as text. A space needs quotes, and in SCIP's file so does any string."""
    plain = r"(?i).|true|false|[-+.\d]+(e[-+]?\d+)?" if separator == " = " else "[^ #]+"
    texts = {key: str(value) for key, value in options.items()}
    quote = {key: "" if re.fullmatch(plain + '|".*"', text) else '"' for key, text in texts.items()}
    return [f"{key}{separator}{quote[key]}{text}{quote[key]}" for key, text in texts.items()]


def option_file(own_file, family, options, time):
    """An options file's text: the given options, over the user's own file, over the defaults."""
    own = Path(own_file).read_text().splitlines() if os.path.isfile(own_file) else []
    own = {re.split(r"[\s=]", line.strip())[0]: line for line in own}
    chosen = with_defaults(family, options, time)
    ours = {key: value for key, value in chosen.items() if key in options or key not in own}
    kept = [line for key, line in own.items() if key not in options]
    return "\n".join(kept + spelled(ours, " = " if family == "scip" else " ")) + "\n"


def route(program, family, options, time, folder):
    """Sends options where a program reads them. Gives its arguments, variables and working folder."""
    if family == "scip":
        Path(folder, "scip.set").write_text(option_file("scip.set", family, options, time))
        return [], {}, folder
    if family in ("ipopt", "pounce", "bonmin", "couenne"):
        # Before 3.14, Ipopt takes most options from a file alone, and there by their own names.
        names = {"maxit": "max_iter", "outlev": "print_level"}
        rest = {names.get(key, key): value for key, value in options.items()}
        arguments = {key: rest.pop(key) for key in ("halt_on_ampl_error", "wantsol") if key in rest}
        if family == "pounce" and rest.pop("output_file", None):
            print("POUNCE writes no log to output_file: use --log", file=sys.stderr)
        own_file = rest.pop("option_file_name", None)
        path = Path(folder, f"{family}.opt".replace("pounce", "ipopt"))
        if own_file and not os.path.isfile(own_file):
            fail(2, f"{own_file}: no such file of options")
        path.write_text(option_file(own_file or path.name, family, rest, time))
        if family != "ipopt":
            return spelled(arguments, "="), {}, folder
        return spelled({**arguments, "option_file_name": path}, "="), {"ipopt_options": ""}, None
    # AMPL's convention. The arguments serve a solver whose file has been given another name.
    variable = f"{Path(program).stem}_options"
    listed = " ".join([os.environ.get(variable, ""), *spelled(options, "=")]).strip()
    return spelled(options, "="), {variable: listed}, None


def run_program(m, program, options, time, log):
    """The results of a solver that speaks -AMPL, and any bound that it claims."""
    family = family_of(program, os.path.realpath(program))
    with tempfile.TemporaryDirectory() as folder:
        stub = os.path.join(folder, "model")
        _, symbols = m.write(stub + ".nl")
        arguments, variables, cwd = route(program, family, options, time, folder)
        command = [program, stub, "-AMPL", *arguments]
        # A time limit has no common keyword, so an unknown solver is interrupted instead.
        text = run(command, variables, cwd, None if family else time, log)
        if options and family != "scip" and text.startswith("SCIP version"):
            raise RuntimeError("SCIP gets its options only under a file name with `scip` in it")
        if not os.path.exists(stub + ".sol"):
            raise RuntimeError(f"it wrote no .sol file. Its log ends:\n{text[-1000:]}")
        suffixes = [it.name for it in m.component_objects(pyo.Suffix) if it.import_enabled()]
        results = ReaderFactory("sol")(stub + ".sol", suffixes=suffixes)
    results._smap_id = symbols
    if results.solver.message == "gap limit reached":
        results.solver.termination_condition = pyo.TerminationCondition.optimal
    bound = re.search(r"^Dual Bound +: (\S+)", text, re.MULTILINE)
    return results, bound and float(bound[1])


def run(command, variables, cwd, seconds, log):
    """Runs a command, interrupts it after any `seconds`, and returns what it printed."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "errors": "replace"}
    process = subprocess.Popen(command, env={**os.environ, **variables}, cwd=cwd, **pipes)
    timer = threading.Timer(seconds, process.send_signal, [signal.SIGINT])
    timer.daemon = True
    timer.start()
    lines = []
    # Ctrl-C reaches the solver too, and the second round reads on while it hands back its point.
    for _ in range(2):
        with suppress(KeyboardInterrupt):
            for line in process.stdout:
                lines.append(line)
                print(line if log else "", end="", flush=True)
                # SCIP would go on without the option.
                if re.search(r"WARNING: unknown parameter <|^\[paramset.c:\d+\] ERROR", line):
                    process.kill()
                    raise RuntimeError(f"it refused an option: {line.strip()}")
    timer.cancel()
    if process.wait() != 0:
        raise RuntimeError(f"exit code {process.returncode}. Its log ends:\n{''.join(lines[-12:])}")
    return "".join(lines)


def run_interface(m, name, options, time, log):
    """The results of the solver that has this name in Pyomo, and any bound that it claims."""
    driver = pyo.SolverFactory(name) if name in pyo.SolverFactory else None
    if driver is None or not driver.available(exception_flag=False):
        fail(2, f"no solver `{name}`: give --solver its path, or the Pyomo name of one installed")
    if "xpress" in name:
        # Its interface takes no named expressions.
        for row in m.component_data_objects(pyo.Constraint):
            row.set_value(replace_expressions(row.expr, {}, remove_named_expressions=True))
    family = family_of(name)
    options = {key: typed(value) for key, value in with_defaults(family, options, time).items()}
    limit = {"timelimit": time} if time and not family else {}
    start = start_gurobi(driver) if family == "gurobi" else {}
    results = driver.solve(m, load_solutions=False, tee=log, options=options, **limit, **start)
    return results, results.problem.lower_bound


def start_gurobi(driver):
    """Has Gurobi start from the model's point, and gives any keywords that this takes."""
    if not hasattr(driver, "_mipstart"):
        return {"warmstart": True} if driver.warm_start_capable() else {}

    # Pyomo's newer interfaces would pass on the integer variables alone.
    def start_all():
        for variable, theirs in driver._pyomo_gurobi_var_iter():
            theirs.Start = variable.value

    driver._mipstart, driver.config.warmstart_discrete_vars = start_all, True
    return {}


def typed(value):
    """A number for a text that is one, as solvers' Python interfaces demand."""
    for kind in (int, float) if isinstance(value, str) else ():
        with suppress(ValueError):
            return kind(value)
    return value


def in_units(m, objective):
    """The name of what is minimised, and a value of the objective in the instance's units."""
    return "apothem", objective * pyo.value(m.unit)


def report(m, results, has_point, bound):
    """Says how the solver ended, what it reached, and how far that may be from the optimum."""
    ending, message = results.solver.termination_condition, results.solver.message
    lines = [f"solver: {ending}. Only `ovalpack verify` says if the packing is valid."]
    if isinstance(message, str):
        lines.append("message: " + message.replace("\\x3a", ":").replace("\b", ""))
    name, value = in_units(m, pyo.value(m.container_size))
    if has_point:
        lines.append(f"{name}: {value:.10g}")
    # Solvers write infinity as 1e20 or more.
    if isinstance(bound, (int, float)) and abs(bound) < 1e19:
        _, bound = in_units(m, bound)
        claim = "the solver's claim for this model, which ovalpack has not proved"
        lines.append(f"dual bound: {bound:.10g} ({claim})")
        if has_point:
            gap = max(value - bound, 0)
            lines.append(f"gap: {gap:.4g} ({100 * gap / value:.3g}% of the {name}, by that claim)")
    else:
        lines.append("dual bound: none claimed, so a better packing may exist")
    print("\n".join(lines), file=sys.stderr)


def fail(code, message):
    print(f"error: {message}", file=sys.stderr)
    sys.exit(code)


def write(path, text):
    """Writes to a pipe or a device as it is, and replaces a file whole or not at all."""
    is_stream = path == "-" or path.startswith("/dev/std") or path.startswith("/dev/fd/")
    is_stream = is_stream or os.path.exists(path) and not os.path.isfile(path)
    target = path if is_stream else os.path.realpath(path)
    first = sys.stdout.fileno() if path == "-" else target + ("" if is_stream else ".part")
    with open(first, "a" if is_stream else "w", closefd=path != "-") as file:
        file.write(text)
    if not is_stream:
        os.replace(first, target)


def main():
    parser = argparse.ArgumentParser(description="Solve the model and write a packing as JSON.")
    parser.add_argument("--solver", default="ipopt", help="any -AMPL program, or a Pyomo name")
    parser.add_argument("--solver-option", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--time", type=float, metavar="SECONDS", help="the solver's time limit")
    parser.add_argument("--log", action="store_true", help="show the solver's log")
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help="default: print it")
    arguments = parser.parse_args()
    if not all(re.fullmatch(r"[^=\n]+=.*", option) for option in arguments.solver_option):
        parser.error("--solver-option takes KEY=VALUE, on one line")
    if arguments.time is not None and not 0 < arguments.time < 1e9:
        parser.error("--time takes a positive number of seconds")
    places = (arguments.output, os.path.dirname(arguments.output) or ".")
    if not any(os.access(place, os.W_OK) for place in places) and arguments.output != "-":
        parser.error(f"cannot write {arguments.output}")

    m = build_model()
    options = dict(option.split("=", 1) for option in arguments.solver_option)
    ending = solve(m, arguments.solver, options, arguments.time, arguments.log)
    text = json.dumps(packing(m), indent=1, allow_nan=False) + "\n"
    try:
        write(arguments.output, text)
    except OSError as error:
        fail(2, f"{arguments.output}: cannot write: {error.strerror}")
    if ending not in ("optimal", "locallyOptimal", "globallyOptimal"):
        fail(4, "that is no optimum: the point was written, but it may break the constraints")


# The data.

IPOPT_OPTIONS = {
    "tol": "1e-10",
    "constr_viol_tol": "1e-10",
    "acceptable_constr_viol_tol": "1e-9",
    "bound_relax_factor": "0",
    "mu_init": "1e-7",
    "bound_push": "1e-9",
    "bound_frac": "1e-9",
}

NAME = "an ellipse and a circle"

ITEM_NAMES = {
    2: "lid",
}

SCALARS = {
    "unit": 1,
    "center_x": 0,
    "center_y": 0,
    "apothem": 2,
    "span": 5.65685424949238,
    "d_min": 0.7674950309598664,
    "d_max": 4,
    "epsilon": 0,
}

ITEMS = {
    "indices": ["i"],
    "columns": ["a", "b", "p", "t", "x0", "y0", "theta0", "lambda_min", "lambda_max"],
    "rows": [
        (1, 1, 0.5, 2, 0, -1, 0, 0, 0.125, 1),
        (2, 0.5, 0.5, 2, 0, 1, 0, 0, 0.125, 0.5),
    ],
}

TURNING = {
    "indices": ["i"],
    "columns": ["max_turn"],
    "rows": [
        (1, 6.283185307179586),
    ],
}

SIDES = {
    "indices": ["k"],
    "columns": ["cx", "cy"],
    "rows": [
        (1, 1, 0),
        (2, 0, 1),
        (3, -1, 0),
        (4, 0, -1),
    ],
}

WALLS = {
    "indices": ["i", "k"],
    "columns": ["wall_x0", "wall_y0", "wall_lambda0"],
    "rows": [
        (1, 1, 0, 0, 0.5),
        (1, 2, -1, 0.5, 0.25),
        (1, 3, -2, 0, 0.5),
        (1, 4, -1, -0.5, 0.25),
        (2, 1, 1.5, 0, 0.25),
        (2, 2, 1, 0.5, 0.25),
        (2, 3, 0.5, 0, 0.25),
        (2, 4, 1, -0.5, 0.25),
    ],
}

PAIRS = {
    "indices": ["i", "j"],
    "columns": ["pair_x0", "pair_y0", "pair_lambda0"],
    "rows": [
        (1, 2, 0.5, 6.123233995736766e-17, -0.75),
    ],
}

if __name__ == "__main__":
    main()

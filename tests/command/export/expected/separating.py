"""Packs eggs into the smallest polygon: the separating model, written by ovalpack.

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
    # Any other two items that must not overlap, with i < j.
    m.LINES = pyo.Set(dimen=2, initialize=members(LINES))
    # Item i, which is no circle, faces item j, or side -j if j < 0.
    m.FACES = pyo.Set(dimen=2, initialize=members(FACES))

    # The model's unit of length, a power of two.
    m.unit = pyo.Param(initialize=SCALARS["unit"])

    # The container's centre, which is the model's origin.
    m.center_x = pyo.Param(initialize=SCALARS["center_x"])
    m.center_y = pyo.Param(initialize=SCALARS["center_y"])

    # The container's size at the start.
    m.apothem = pyo.Param(initialize=SCALARS["apothem"])
    m.pi = pyo.Param(initialize=SCALARS["pi"])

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

    # Equation (5): the outward normal of side k.
    m.cx = pyo.Param(m.SIDES, initialize=column(SIDES, "cx"))
    m.cy = pyo.Param(m.SIDES, initialize=column(SIDES, "cy"))

    # The angle of that normal.
    m.side_angle = pyo.Param(m.SIDES, initialize=column(SIDES, "side_angle"))

    # The best separating direction at the start.
    m.phi0 = pyo.Param(m.LINES, initialize=column(LINES, "phi0"))

    # The angle of the normal of a line between items i and j, towards j.
    m.phi = pyo.Var(
        m.LINES,
        bounds=lambda m, i, j: (m.phi0[i, j] - 2 * m.pi, m.phi0[i, j] + 2 * m.pi),
        initialize=lambda m, i, j: m.phi0[i, j],
    )

    # The angle that a face looks along.
    @m.Expression(m.FACES)
    def heading(m, i, j):
        return m.phi[i, j] if (i, j) in m.LINES else m.side_angle[-j]

    # That direction in the item's own frame.
    @m.Expression(m.FACES)
    def u(m, i, j):
        return pyo.cos(m.heading[i, j] - m.theta[i])

    @m.Expression(m.FACES)
    def v(m, i, j):
        return pyo.sin(m.heading[i, j] - m.theta[i])

    # The support function: how far item i extends from its centre along the face's direction.
    @m.Expression(m.FACES)
    def extent(m, i, j):
        return pyo.sqrt((m.A[i] * m.u[i, j]) ** 2 + (m.B[i] * m.v[i, j]) ** 2)

    # The container's apothem.
    m.d = pyo.Var(
        bounds=lambda m: (m.d_min, m.d_max),
        initialize=lambda m: m.apothem / m.unit,
    )

    # How far item i extends towards side k.
    @m.Expression(m.WALLS)
    def outward(m, i, k):
        return m.extent[i, -k] if i in m.TURNING else m.A[i]

    # How far items i and j extend towards each other.
    @m.Expression(m.LINES)
    def forward(m, i, j):
        return m.extent[i, j]

    @m.Expression(m.LINES)
    def backward(m, i, j):
        return m.A[j]

    m.container_size = pyo.Objective(expr=m.d)

    # Equation (4): item i lies behind side k.
    @m.Constraint(m.WALLS)
    def inside(m, i, k):
        return m.cx[k] * m.xc[i] + m.cy[k] * m.yc[i] + m.outward[i, k] <= m.d

    # Along phi, the centres are at least as far apart as the two items extend.
    @m.Constraint(m.LINES)
    def apart(m, i, j):
        return (
            m.forward[i, j] + m.backward[i, j]
            <= (m.xc[j] - m.xc[i]) * pyo.cos(m.phi[i, j])
            + (m.yc[j] - m.yc[i]) * pyo.sin(m.phi[i, j])
        )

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
    "pi": 3.141592653589793,
    "span": 5.65685424949238,
    "d_min": 0.7674950309598664,
    "d_max": 4,
}

ITEMS = {
    "indices": ["i"],
    "columns": ["a", "b", "p", "t", "x0", "y0", "theta0"],
    "rows": [
        (1, 1, 0.5, 2, 0, -1, 0, 0),
        (2, 0.5, 0.5, 2, 0, 1, 0, 0),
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
    "columns": ["cx", "cy", "side_angle"],
    "rows": [
        (1, 1, 0, 0),
        (2, 0, 1, 1.5707963267948966),
        (3, -1, 0, 3.141592653589793),
        (4, 0, -1, -1.5707963267948966),
    ],
}

WALLS = {
    "indices": ["i", "k"],
    "columns": [],
    "rows": [
        (1, 1),
        (1, 2),
        (1, 3),
        (1, 4),
        (2, 1),
        (2, 2),
        (2, 3),
        (2, 4),
    ],
}

LINES = {
    "indices": ["i", "j"],
    "columns": ["phi0"],
    "rows": [
        (1, 2, 0),
    ],
}

FACES = {
    "indices": ["i", "j"],
    "columns": [],
    "rows": [
        (1, -4),
        (1, -3),
        (1, -2),
        (1, -1),
        (1, 2),
    ],
}

if __name__ == "__main__":
    main()

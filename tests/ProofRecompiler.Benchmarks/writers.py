"""Has one modelling tool write seeded random models: writers.py WRITER COUNT FOLDER.

Model k goes to k.lp and k.mps. k.json states it as it was built, with null for an infinite limit.
"""
import ctypes
import ctypes.util
import json
import math
import os
import random
import sys

PLAIN = ["x", "y", "z", "x_1", "Load", "trucks", "a_rather_long_name_for_one_variable"]
KEYWORDS = ["end", "End", "gen", "bin", "st", "max", "min", "bounds", "free", "inf", "sos", "semi", "integer", "subject", "to"]
SECTIONS = ["RHS", "BOUNDS", "MARKER", "NAME", "obj", "e1", "E2x"]
MARKED = ["flow[a-b]", "flow[a-c]", "x(1,2)", "x[1, 2]", "t(-1)", "x.y", "cost$", "n#1", "größe"]
TROUBLE = ["new-york", "two words", "2nd", "a/b", "p+q", "k:1"]


def number(rng):
    """CBC leaves coefficients up to 1e-5 out of an LP file without a trace, so these are larger."""
    return rng.choice([-1, 1]) * rng.choice([1, rng.randint(2, 99), rng.randint(1, 9999) / 100, 2e-5, 2.5e7])


def column(rng, name):
    low, high = sorted([rng.randint(-9, 9), rng.randint(-9, 9)])
    integer = rng.random() < 0.5
    half = 0 if integer else 0.5
    lower, upper = rng.choice([(0, None), (None, None), (None, high), (low, None), (low - half, high + 1), (low, low),
                               (0, 1), (0, abs(high) + 2), (low - 20, low - 10), (None, 0)])
    return dict(name=name, integer=integer, lower=lower, upper=upper, cost=number(rng) if rng.random() < 0.7 else 0)


def row(rng, name, count):
    side = rng.choice([0, rng.randint(-99, 99), rng.randint(-999, 999) / 4])
    lower, upper = rng.choice([(side, None), (None, side), (side, side), (side, side + rng.randint(1, 9))])
    columns = sorted(rng.sample(range(count), rng.randint(2, count)))
    return dict(name=name, lower=lower, upper=upper, terms=[[j, number(rng)] for j in columns])


def build(seed):
    """One bad name can make a writer replace them all, so the kinds of names take turns."""
    rng = random.Random(seed)
    pool = PLAIN + [[], KEYWORDS, SECTIONS, MARKED, KEYWORDS + SECTIONS + MARKED + TROUBLE][seed % 5]
    columns = [column(rng, name) for name in rng.sample(pool, rng.randint(3, 7))]
    rows = [row(rng, rng.choice([name, f"r{i}"]), len(columns)) for i, name in enumerate(rng.sample(pool, rng.randint(1, 5)))]
    return dict(maximize=rng.random() < 0.5, constant=rng.choice([0, 0, rng.randint(-50, 50)]), columns=columns, rows=rows)


def limits(item, infinity=math.inf):
    return (-infinity if item["lower"] is None else item["lower"], infinity if item["upper"] is None else item["upper"])


def pulp(model, stem):
    import pulp
    problem = pulp.LpProblem("model", pulp.LpMaximize if model["maximize"] else pulp.LpMinimize)
    x = [pulp.LpVariable(c["name"], c["lower"], c["upper"], "Integer" if c["integer"] else "Continuous")
         for c in model["columns"]]
    model["constant"] = 0  # PuLP writes no trace of one.
    problem += pulp.lpSum(c["cost"] * v for c, v in zip(model["columns"], x))
    for r in model["rows"]:
        total = pulp.lpSum(value * x[j] for j, value in r["terms"])
        if r["lower"] == r["upper"]:
            problem += total == r["lower"], r["name"]
            continue
        if r["lower"] is not None:
            problem += total >= r["lower"], r["name"]
        if r["upper"] is not None:
            problem += total <= r["upper"], r["name"] + ("" if r["lower"] is None else "_hi")
    problem.writeLP(stem + ".lp")
    problem.writeMPS(stem + ".mps")


def pyomo(model, stem):
    import pyomo.environ as pyo
    built, x = pyo.ConcreteModel(), []
    for c in model["columns"]:
        x.append(pyo.Var(bounds=(c["lower"], c["upper"]), domain=pyo.Integers if c["integer"] else pyo.Reals))
        built.add_component(c["name"], x[-1])
    built.goal = pyo.Objective(expr=sum(c["cost"] * v for c, v in zip(model["columns"], x)) + model["constant"],
                               sense=pyo.maximize if model["maximize"] else pyo.minimize)
    for r in model["rows"]:
        total = sum(value * x[j] for j, value in r["terms"])
        built.add_component("row " + r["name"], pyo.Constraint(expr=(r["lower"], total, r["upper"])))
    for ending in (".lp", ".mps"):
        built.write(stem + ending, io_options={"symbolic_solver_labels": True})


def ortools(model, stem):
    from ortools.linear_solver import linear_solver_pb2, pywraplp
    built = linear_solver_pb2.MPModelProto(name="model", maximize=model["maximize"], objective_offset=model["constant"])
    for c in model["columns"]:
        lower, upper = limits(c)
        built.variable.add(name=c["name"], lower_bound=lower, upper_bound=upper, is_integer=c["integer"],
                           objective_coefficient=c["cost"])
    for r in model["rows"]:
        (lower, upper), (columns, values) = limits(r), zip(*r["terms"])
        built.constraint.add(name=r["name"], lower_bound=lower, upper_bound=upper, var_index=columns, coefficient=values)
    for ending, export in ((".lp", pywraplp.ExportModelAsLpFormat), (".mps", pywraplp.ExportModelAsMpsFormat)):
        with open(stem + ending, "w", encoding="utf-8") as file:
            file.write(export(built))


def highspy(model, stem):
    import highspy
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for j, c in enumerate(model["columns"]):
        highs.addCol(c["cost"], *limits(c), 0, [], [])
        highs.passColName(j, c["name"])
        if c["integer"]:
            highs.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for i, r in enumerate(model["rows"]):
        highs.addRow(*limits(r), len(r["terms"]), *zip(*r["terms"]))
        highs.passRowName(i, r["name"])
    highs.changeObjectiveOffset(model["constant"])
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if model["maximize"] else highspy.ObjSense.kMinimize)
    highs.writeModel(stem + ".lp")
    highs.writeModel(stem + ".mps")


def library(name):
    beside = os.path.join(sys.prefix, "lib", f"lib{name}.so")
    return ctypes.CDLL(beside if os.path.exists(beside) else ctypes.util.find_library(name))


def array(kind, values):
    return (kind * len(values))(*values)


def glpk(model, stem):
    lib, real = library("glpk"), ctypes.c_double

    def bounds(item):
        """GLP_FR, GLP_LO, GLP_UP, GLP_DB or GLP_FX, and the two limits."""
        kind = 5 if item["lower"] == item["upper"] is not None else 1 + (item["lower"] is not None) + 2 * (item["upper"] is not None)
        return (kind, *map(real, limits(item, 0)))

    lib.glp_create_prob.restype = ctypes.c_void_p
    lib.glp_term_out(0)
    problem = ctypes.c_void_p(lib.glp_create_prob())
    lib.glp_set_obj_dir(problem, 2 if model["maximize"] else 1)
    lib.glp_set_obj_coef(problem, 0, real(model["constant"]))
    for c in model["columns"]:
        j = lib.glp_add_cols(problem, 1)
        lib.glp_set_col_name(problem, j, c["name"].encode())
        lib.glp_set_col_kind(problem, j, 2 if c["integer"] else 1)
        lib.glp_set_col_bnds(problem, j, *bounds(c))
        lib.glp_set_obj_coef(problem, j, real(c["cost"]))
    for r in model["rows"]:
        i, (columns, values) = lib.glp_add_rows(problem, 1), zip(*r["terms"])
        lib.glp_set_row_name(problem, i, r["name"].encode())
        lib.glp_set_row_bnds(problem, i, *bounds(r))
        lib.glp_set_mat_row(problem, i, len(columns), array(ctypes.c_int, [0, *(j + 1 for j in columns)]), array(real, [0, *values]))
    lib.glp_write_lp(problem, None, (stem + ".lp").encode())
    lib.glp_write_mps(problem, 2, None, (stem + ".mps").encode())
    lib.glp_delete_prob(problem)


def cbc(model, stem):
    lib, real, columns, rows = library("CbcSolver"), ctypes.c_double, model["columns"], model["rows"]
    model["constant"] = 0  # CBC's C interface cannot set one.
    entries = [[(i, value) for i, r in enumerate(rows) for k, value in r["terms"] if k == j] for j in range(len(columns))]
    starts = [sum(map(len, entries[:j])) for j in range(len(columns) + 1)]
    indices, values = zip(*sum(entries, []))
    bounds, sides = ([array(real, side) for side in zip(*(limits(item, sys.float_info.max) for item in items))]
                     for items in (columns, rows))
    lib.Cbc_newModel.restype = ctypes.c_void_p
    problem = ctypes.c_void_p(lib.Cbc_newModel())
    lib.Cbc_loadProblem(problem, len(columns), len(rows), array(ctypes.c_int, starts), array(ctypes.c_int, indices),
                        array(real, values), *bounds, array(real, [c["cost"] for c in columns]), *sides)
    lib.Cbc_setObjSense(problem, real(-1 if model["maximize"] else 1))
    for j, c in enumerate(columns):
        lib.Cbc_setColName(problem, j, c["name"].encode())
        if c["integer"]:
            lib.Cbc_setInteger(problem, j)
    for i, r in enumerate(rows):
        lib.Cbc_setRowName(problem, i, r["name"].encode())
    lib.Cbc_writeLp(problem, stem.encode())
    lib.Cbc_writeMps(problem, stem.encode())
    lib.Cbc_deleteModel(problem)


def main(writer, count, folder):
    write = {tool.__name__: tool for tool in (pulp, pyomo, ortools, highspy, glpk, cbc)}[writer]
    for seed in range(int(count)):
        model, stem = build(seed), os.path.join(folder, str(seed))
        write(model, stem)
        with open(stem + ".json", "w", encoding="utf-8") as file:
            json.dump(model, file)


if __name__ == "__main__":
    main(*sys.argv[1:])

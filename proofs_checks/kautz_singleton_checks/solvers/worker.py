"""Reads queries from standard input and answers each with a fresh solver, a JSON object a line."""

import json
import re
import sys
from typing import Any


def ask_z3(script: str, milliseconds: int, listed: dict[str, int] | None) -> dict[str, Any]:
    """Find a model, or one for each value of some bit-vectors, which are listed with widths."""
    import z3

    context, logic, found = z3.Context(), script.split()[1].rstrip(")"), []
    solver = z3.Solver(ctx=context) if logic == "QF_NIA" else z3.SolverFor(logic, ctx=context)
    solver.set("timeout", milliseconds)
    solver.from_string(script)
    while (verdict := str(solver.check())) == "sat":
        model, values = solver.model(), {}
        for name in model.decls():
            if name.arity() == 0:
                value = model[name]
                values[name.name()] = str(
                    value.approx(30) if z3.is_algebraic_value(value) else value
                )
        found.append(values)
        if not listed:
            break
        bits = (z3.BitVec(name, width, context) for name, width in listed.items())
        solver.add(z3.Or([each != model.eval(each, model_completion=True) for each in bits]))
    if verdict == "unknown":
        return {"verdict": verdict, "reason": solver.reason_unknown()}
    return {"verdict": "sat" if found else "unsat", "models": found}


def ask_cvc5(script: str, milliseconds: int, _: object) -> dict[str, Any]:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(milliseconds))
    if "(forall" in script:
        solver.setOption("finite-model-find", "true")
    if "QF_BV" in script:
        solver.setOption("bitblast", "eager")
        solver.setOption("incremental", "false")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, parser.getSymbolManager())
    # Some errors come back as text, so nothing but a bare verdict counts.
    if re.fullmatch(r"(un)?sat\n", printed):
        return {"verdict": printed.strip()}
    return {"verdict": "unknown", "reason": printed.strip()}


def main() -> None:
    for line in sys.stdin:
        solver, *query = json.loads(line)
        try:
            answer = {"z3": ask_z3, "cvc5": ask_cvc5}[solver](*query)
        except Exception as error:
            answer = {"verdict": "unknown", "reason": f"{type(error).__name__}: {error}"}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()

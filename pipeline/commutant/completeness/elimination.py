"""How equations cut an irreducible variety into others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from commutant.completeness.branches import Branch, Pivot
from commutant.completeness.unknowns import Polynomial, monic, normal_form, replaced, size, used
import os
O=dict(x.split('=') for x in os.environ.get('O','').split())
K=int(O.get('K',12)); B=int(O.get('B',2)); SV=int(O.get('SV',3)); T=int(O.get('T',1)); BL=int(O.get('BL',1000))

Primes = Callable[[Sequence[Polynomial], Sequence[Polynomial]], list[list[Polynomial]]]


def cut(space, equations, primes):
    if O.get('TR'):
        import sys,traceback,time
        print(' '*(len(traceback.extract_stack())-10), round(time.process_time(),1),len(space.values),len(space.pivots),[size(b) for b in space.basis],len(space.units),sorted(used(*equations)),len(equations),[size(e) for e in sorted(equations,key=len)[:7]],file=sys.stderr)
    equations = [normal_form(e, space.basis) for e in equations]
    equations = sorted((e for e in equations if not e.is_zero()), key=lambda e: (len(e), size(e)))
    bound = used(*space.basis)
    field = bound if {min(used(p.context().term(1,p.monomial(0)))) for p in space.basis if len(used(p.context().term(1,p.monomial(0))))==1} == bound else set()
    if any(used(e) <= field for e in equations):
        return
    if any(normal_form(unit, space.basis).is_zero() for unit in space.units):
        return
    if not equations:
        yield space
        return
    units = {str(f): f for unit in space.units for f in _factors(unit) if not used(f) <= field}
    space = replace(space, units=list(units.values()))
    def fac(e): return [f for f in _factors(e) if str(f) not in units and not used(f) <= field]
    small = [fac(e) for e in equations[:K]]
    if [] in small:
        return
    for k, factors in enumerate(small):
        if len(factors) == 1:
            equations[k] = factors[0]
    splits = [(size(fs[-1]), len(fs), k) for k, fs in enumerate(small) if len(fs) > 1]
    linear = [(size(e), i, k) for k, e in enumerate(equations[:K]) for i, d in enumerate(e.degrees()) if d == 1 and i not in bound and e.derivative(i).is_constant()]
    if linear and (not splits or min(linear)[0] <= min(splits)[0]):
        _, i, k = min(linear)
        e = equations.pop(k)
        solved = {i: e.context().gen(i) - e / e.derivative(i)}
        yield from cut(space.with_values(solved), [replaced(e, solved) for e in equations], primes)
        return
    if splits:
        k = min(splits)[2]
        for factor in small[k]:
            yield from cut(space, [factor, *(e for e in equations if not (e % factor).is_zero())], primes)
            space = replace(space, units=[*space.units, factor])
        return
    first, *others = sorted(equations, key=size)
    remainders = [other % first for other in others]
    if remainders != others and (len(used(first)) == 1 or sum(map(len, remainders)) < sum(map(len, others))):
        yield from cut(space, [first, *remainders], primes)
        return
    # closed subsystem
    sub = None
    supports = [used(e) | bound for e in equations]
    for names in sorted(supports, key=len):
        inside = [x for x, s in zip(equations, supports) if s <= names]
        if names == bound or (len(names) <= SV and len(inside) + len(space.basis) >= len(names)):
            sub = inside
            break
    candidates = []
    for k, e in enumerate(equations[:K] if not sub or len(sub) == len(equations) else ()):
        for i, d in enumerate(e.degrees()):
            if d == 1 and i not in bound and len(used(slope := e.derivative(i))-field) <= B and len(slope) <= BL:
                top = max(x.degrees()[i] for x in equations)
                if top <= T:
                    candidates.append((top, sum(f.total_degree() for f in fac(slope)), size(slope), len(e), i, k))
    if candidates:
        *_, i, k = min(candidates)
        pivot = Pivot.of(equations.pop(k), i)
        yield from cut(space.with_pivot(pivot), [pivot.eliminate(e) for e in equations], primes)
        yield from cut(space, [pivot.bottom, pivot.top, *equations], primes)
        return
    sub = sub or equations
    system = [*space.basis, *sub]
    rest = [e for e in equations if not any(e is s for s in sub)]
    for basis in primes(system, space.units) if len(system) > 1 else [system]:
        linear = {min(used(p)): p for p in basis if p.total_degree() == 1}
        values = {i: p.context().gen(i) - monic(p) for i, p in linear.items()}
        curved = [p for p in basis if p.total_degree() > 1]
        branch = replace(space.with_values(values), basis=curved)
        yield from cut(branch, [replaced(e, values) for e in rest], primes)


def _factors(polynomial):
    if polynomial.is_constant(): return []
    return sorted((monic(f) for f, _ in polynomial.factor()[1]), key=size)

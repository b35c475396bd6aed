# Path tracking with HomotopyContinuation.jl. Scaling, refinement and every check are in Python.
# On the load path this file is a package, so Julia compiles it once and keeps the code on disk.

module track

using HomotopyContinuation: HomotopyContinuation, System, Variable, solutions, solve
using PrecompileTools: @compile_workload

version() = string(pkgversion(HomotopyContinuation))

"""
    endpoints(supports, coefficients, seed)

The finite solutions, singular ones included, of a square system that is not homogeneous.
Equation `i` has one term for each exponent vector in `supports[i]`, with the coefficient at
the same place in `coefficients[i]`.
"""
function endpoints(supports, coefficients, seed)
    n = length(supports)
    columns(support) = Int32[monomial[i] for i in 1:n, monomial in support]
    exponents = Matrix{Int32}[columns(support) for support in supports]
    numbers = Vector{Float64}[Float64[c for c in row] for row in coefficients]
    return path_ends(exponents, numbers, UInt32(seed))
end

# No type here depends on the system, and `compile = :none` has the system interpreted. So the
# tracker that is compiled for one system serves all.
function path_ends(
    exponents::Vector{Matrix{Int32}},
    numbers::Vector{Vector{Float64}},
    seed::UInt32,
)
    variables = [Variable(:v, i) for i in eachindex(exponents)]
    result = try
        solve(
            System(exponents, numbers; variables = variables);
            seed = seed,
            compile = :none,
            threading = false,
            show_progress = false,
            catch_interrupt = false,
        )
    catch problem
        # With mixed volume 0 there is no start system, and no path. Python checks the count.
        problem isa OverflowError || rethrow()
        return Vector{ComplexF64}[]
    end
    return solutions(result; only_nonsingular = false)
end

function monomials(n, weight)
    candidates = Iterators.product(fill(0:weight, n)...)
    return [collect(m) for m in candidates if sum(m .* (2:(n + 1))) <= weight]
end

# Simple solutions, multiple ones, paths that diverge, and systems like those at a pole.
@compile_workload begin
    circle = [[2, 0], [0, 2], [0, 0]]
    endpoints([circle, [[1, 1], [1, 0], [0, 0]]], [[1, 1, -5], [1, 3, -2]], 1)
    endpoints([circle, [[3, 0], [2, 1]]], [[1, 1, -1], [1, -2]], 1)
    endpoints([circle, [[2, 0], [0, 2], [1, 0]]], [[1, 1, -1], [1, 1, -1]], 1)
    for n in 1:4, least in (5, 6, 8)
        supports = [monomials(n, least + i) for i in 1:n]
        endpoints(supports, [sin.(i .* eachindex(supports[i]).^2) for i in 1:n], 1)
    end
end

end

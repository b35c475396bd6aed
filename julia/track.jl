# Path tracking with HomotopyContinuation.jl. Scaling, refinement and every check are in Python.

using HomotopyContinuation: System, Variable, solutions, solve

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
    system = System(exponents, numbers; variables = [Variable(:v, i) for i in 1:n])
    result = try
        solve(
            system;
            seed = UInt32(seed),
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

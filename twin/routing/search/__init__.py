"""The metaheuristic: ruin and recreate under annealing, compiled with numba. It works on indices, never on ids."""

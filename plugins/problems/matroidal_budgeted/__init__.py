"""The cheapest base within budgets, degree limits and quotas."""

__all__: list[str] = []

from hypothesis import settings

settings.register_profile("steiner", derandomize=True, database=None, deadline=None)
settings.register_profile("thorough", database=None, deadline=None, max_examples=2000)
settings.load_profile("steiner")

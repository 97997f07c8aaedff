from matroidal._compiled import compiled

__all__ = ["compiled"]

from support.file_fixtures import links, saved

__all__ = ["links", "saved"]

"""Strategies, sample files and checks that several folders of tests share."""

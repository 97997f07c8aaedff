"""The engines that solve a program."""

"""`python -m matroidal`, for where the command is not on the path."""

from matroidal._cli import main

if __name__ == "__main__":
    main()

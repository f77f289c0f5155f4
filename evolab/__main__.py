"""`python -m evolab` is the `evolab` command."""

from evolab.cli import main

if __name__ == "__main__":
    main()

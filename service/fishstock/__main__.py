"""`python -m fishstock`."""

from fishstock.cli import main

if __name__ == "__main__":
    main()

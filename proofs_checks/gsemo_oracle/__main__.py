"""`python -m gsemo_oracle` is the command `gsemo-oracle`."""

from gsemo_oracle.cli import main

if __name__ == "__main__":
    main()

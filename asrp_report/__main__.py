import gc

from .process import take_over


def run() -> None:
    take_over()
    from .cli import main

    try:
        main()
    finally:
        gc.freeze()  # spares a last collection of all that the process is about to give back


if __name__ == "__main__":
    run()

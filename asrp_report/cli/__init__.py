import click


@click.group()
def main() -> None:
    pass


@main.command()
@click.argument("spec")
@click.option("-o", "outputs", multiple=True)
@click.option("--language")
def build(spec: str, outputs: tuple[str, ...], language: str | None) -> None:
    from .. import api
    from ..errors import InputError

    try:
        api.build(spec, *outputs, language=language)
    except InputError as error:
        click.echo(error, err=True)
        raise SystemExit(2) from None

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(commands: "Commands") -> None:
    pass

"""What all commands share. A command's type names the type of its answer."""

from abc import ABC, abstractmethod
from dataclasses import field
from typing import ClassVar, Generic, Protocol, TypeVar

from console.epp.builder import Builder, epp
from console.epp.document import Element
from console.epp.response import Response
from console.records import dataclass

Data_co = TypeVar("Data_co", covariant=True)


class CommandExtension(Protocol):
    def element(self) -> Element: ...


@dataclass(frozen=True)
class Command(ABC, Generic[Data_co]):
    extensions: tuple[CommandExtension, ...] = field(default=(), kw_only=True)

    @abstractmethod
    def verb(self) -> Element:
        """The first child of <command>."""

    @abstractmethod
    def read(self, response: Response) -> Data_co:
        """The answer, out of a successful response."""

    def document(self, client_trid: str) -> Element:
        extensions = epp.optional("extension", (part.element() for part in self.extensions))
        return epp("epp", epp("command", self.verb(), extensions, epp("clTRID", client_trid)))


class Action(Command[Response]):
    """A command whose answer is the response itself: its data is optional, or there is none."""

    priced_as: ClassVar[str] = ""  # what an extension's command buys, if it has a price

    def read(self, response: Response) -> Response:
        return response


class ExtensionCommand(Action):
    """A command that stands in an extension's own <command>, in place of EPP's."""

    wrapper: ClassVar[Builder]

    def document(self, client_trid: str) -> Element:
        xml = self.wrapper
        return epp("epp", epp("extension", xml("command", self.verb(), xml("clTRID", client_trid))))

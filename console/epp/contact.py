"""The contact mapping (RFC 5733)."""

from console.epp.builder import BUILDERS
from console.epp.command import Action, Command
from console.epp.document import Element
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo, object_verb, read_common_info
from console.epp.reader import Reader
from console.epp.response import Response
from console.epp.values import AuthInfo, Status, read_statuses
from console.records import dataclass

_xml = BUILDERS[Kind.CONTACT]
DISCLOSABLE = ("name", "org", "addr", "voice", "fax", "email")  # in wire order
_IN_EACH_FORM = DISCLOSABLE[:3]


@dataclass(frozen=True)
class Address:
    street: tuple[str, ...]
    city: str
    country: str
    region: str | None = None
    postcode: str | None = None

    def element(self) -> Element:
        return _xml(
            "addr",
            (_xml("street", line) for line in self.street),
            _xml("city", self.city),
            _xml.optional("sp", self.region),
            _xml.optional("pc", self.postcode),
            _xml("cc", self.country),
        )


@dataclass(frozen=True)
class PostalInfo:
    """In an update, None leaves a part as it is and "" clears it."""

    form: str  # "int" is ASCII, "loc" is any script
    name: str | None = None
    organisation: str | None = None
    address: Address | None = None

    def element(self) -> Element:
        return _xml(
            "postalInfo",
            _xml.optional("name", self.name),
            _xml.optional("org", self.organisation),
            self.address.element() if self.address else None,
            type=self.form,
        )


@dataclass(frozen=True)
class Phone:
    number: str  # +44.2079460000; in an update, "" clears it
    extension: str | None = None

    def element(self, tag: str) -> Element:
        return _xml(tag, self.number, x=self.extension)


@dataclass(frozen=True)
class Disclosure:
    """The exceptions to the registry's data policy: `fields` are shown, or withheld."""

    show: bool
    fields: tuple[str, ...]  # "voice", or with its postal form, "name:int"

    def names(self, field: str) -> bool:
        """A name, organisation or address that comes with no form stands for both."""
        return field in self.fields or field.partition(":")[0] in self.fields

    def contradicted_by(self, reading: "Disclosure | None") -> tuple[str, ...]:
        """Only the opposite flag contradicts: a registry may state the same wish either way."""
        if reading is None or reading.show == self.show:
            return ()
        return tuple(filter(reading.names, self.fields))

    def element(self) -> Element:
        parts = [field.partition(":") for field in self.fields]
        parts.sort(key=lambda part: DISCLOSABLE.index(part[0]))
        return _xml(
            "disclose",
            (_xml(name, type=form or None) for name, _, form in parts),
            flag=str(int(self.show)),
        )


def disclosable_fields(postal: tuple[PostalInfo, ...]) -> tuple[str, ...]:
    """All that a Disclosure can name of a contact with these postal forms."""
    forms = [f":{form}" for form in ("int", "loc") if any(item.form == form for item in postal)]
    return tuple(
        name + form for name in DISCLOSABLE for form in (forms if name in _IN_EACH_FORM else [""])
    )


@dataclass(frozen=True)
class ContactDetails:
    """What a create sends, an info returns, or (in part) an update changes."""

    postal: tuple[PostalInfo, ...] = ()
    voice: Phone | None = None
    fax: Phone | None = None
    email: str | None = None
    disclosure: Disclosure | None = None

    def elements(self, auth_info: AuthInfo | None) -> list[Element | None]:
        return [
            *(postal.element() for postal in self.postal),
            self.voice.element("voice") if self.voice else None,
            self.fax.element("fax") if self.fax else None,
            _xml.optional("email", self.email),
            auth_info.element(_xml) if auth_info else None,
            self.disclosure.element() if self.disclosure else None,
        ]


@dataclass(frozen=True, kw_only=True)
class Contact(ObjectInfo):
    details: ContactDetails
    transfer_code: str | None = None  # masked

    @property
    def display_name(self) -> str:
        by_preference = sorted(self.details.postal, key=lambda postal: postal.form != "loc")
        return next((postal.name for postal in by_preference if postal.name), self.name)


def read_contact(kind: Kind, data: Reader) -> Contact:
    code = data.child("authInfo")
    return Contact(
        **read_common_info(kind, data),
        details=_read_details(data),
        transfer_code=code.text("pw") or code.text(),
    )


def read_disclosure(parent: Reader) -> Disclosure | None:
    disclose = parent.child("disclose")
    fields = tuple(
        ":".join(filter(None, (name, field.attribute("type"))))
        for name in DISCLOSABLE
        for field in disclose.children(name)
    )
    return Disclosure(disclose.flag("flag"), fields) if disclose else None


def _read_details(parent: Reader) -> ContactDetails:
    voice, fax = (
        Phone(phone.text() or "", phone.attribute("x")) if phone else None
        for phone in (parent.child("voice"), parent.child("fax"))
    )
    return ContactDetails(
        tuple(map(_read_postal, parent.children("postalInfo"))),
        voice,
        fax,
        parent.text("email"),
        read_disclosure(parent),
    )


def _read_postal(postal: Reader) -> PostalInfo:
    place, organisation = postal.child("addr"), postal.child("org")
    address = Address(
        place.texts("street"),
        place.text("city") or "",
        place.text("cc") or "",
        place.text("sp"),
        place.text("pc"),
    )
    return PostalInfo(
        postal.attribute("type") or "loc",
        postal.text("name"),
        (organisation.text() or "") if organisation else None,
        address if place else None,
    )


@dataclass(frozen=True)
class ContactInfo(Command[Contact]):
    name: str
    auth_info: AuthInfo | None = None

    def verb(self) -> Element:
        code = self.auth_info.element(_xml) if self.auth_info else None
        return object_verb("info", Kind.CONTACT, self.name, code)

    def read(self, response: Response) -> Contact:
        return response.require(Contact)


@dataclass(frozen=True)
class ContactCreate(Action):
    name: str
    details: ContactDetails
    auth_info: AuthInfo

    def verb(self) -> Element:
        return object_verb("create", Kind.CONTACT, self.name, self.details.elements(self.auth_info))


@dataclass(frozen=True)
class ContactUpdate(Action):
    name: str
    add: tuple[Status, ...] = ()
    remove: tuple[Status, ...] = ()
    change: ContactDetails = ContactDetails()
    auth_info: AuthInfo | None = None

    def verb(self) -> Element:
        return object_verb(
            "update",
            Kind.CONTACT,
            self.name,
            _xml.optional("add", (status.element(_xml) for status in self.add)),
            _xml.optional("rem", (status.element(_xml) for status in self.remove)),
            _xml.optional("chg", self.change.elements(self.auth_info)),
        )


def read_contact_update(update: Reader) -> ContactUpdate:
    change = update.child("chg")
    code = change.child("authInfo")
    return ContactUpdate(
        update.text("id") or "",
        read_statuses(update.child("add")),
        read_statuses(update.child("rem")),
        _read_details(change),
        AuthInfo(code.text("pw") or code.text()) if code else None,
    )

"""The part of the job form that a registry's description fills."""

from console.epp.namespaces import Kind
from console.registries.model import Field, Values
from console.safety.account import Account
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.ui.forms.registry_fields import FieldInputs
from console.workflows.jobs.own_commands import commands_for_jobs
from console.workflows.national.answers import editable_fields

_OCCASIONS = {
    "register": "create",
    "renew": "renew",
    "transfer": "transfer",
    "delete": "delete",
    "own-fields": "update",
    "contacts": "update",
    "replace-contact": "update",
}
_BY_COMMAND = "command:"


class OwnFields:
    """A job is picked by its kind's key, or by "command:" and the key of a registry's own."""

    def __init__(self, account: Account) -> None:
        self._account, registry = account, account.features.registry
        self._commands = {_BY_COMMAND + item.key: item for item in commands_for_jobs(account)}
        self._fields = {
            job: [
                item
                for item in editable_fields(registry, Kind.DOMAIN, occasion)
                if _suits(item, job)
            ]
            for job, occasion in _OCCASIONS.items()
        } | {job: list(command.fields.values()) for job, command in self._commands.items()}
        self._inputs: dict[str, FieldInputs] = {}
        self._shown = ""

    def titles(self) -> dict[str, str]:
        is_writable = not self._account.profile.read_only
        return {job: command.label for job, command in self._commands.items() if is_writable}

    def has_fields_for(self, job: str) -> bool:
        return bool(self._fields.get(job))

    def kind_of(self, job: str) -> str:
        return f"own-{self._commands[job].does}" if job in self._commands else job

    def explanation(self, job: str) -> str:
        return self._commands[job].help if job in self._commands else ""

    def add_to(self, form: Form, layout: Fields) -> None:
        for job, fields in self._fields.items():
            held: Values | None = {} if job == "own-fields" else None
            self._inputs[job] = FieldInputs(form, self._account, layout, fields, held)

    def show(self, job: str) -> None:
        """Those of no job, if it is empty."""
        self._shown = job
        for key, inputs in self._inputs.items():
            inputs.show((lambda field: True) if key == job else (lambda field: False))

    def command(self) -> str:
        return self._shown.removeprefix(_BY_COMMAND)

    def values(self) -> Values:
        """Only those that are filled in."""
        values = self._inputs[self._shown].values() if self._shown in self._inputs else {}
        return {key: texts for key, texts in values.items() if texts}


def _suits(field: Field, job: str) -> bool:
    """A job's settings are stored, so they take no secret."""
    if _OCCASIONS[job] == "update" and field.with_new_holder == (job == "own-fields"):
        return False
    return not field.is_secret

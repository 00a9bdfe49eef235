"""One profile's part of the store."""

from console.store.charges import Charges
from console.store.database import Database
from console.store.dns_checks import DnsChecks
from console.store.greetings import Greetings
from console.store.history import History
from console.store.inbox import Inbox
from console.store.jobs import Jobs
from console.store.journal import Journal
from console.store.known_hosts import KnownHosts
from console.store.object_lists import ObjectLists
from console.store.objects import Objects
from console.store.preferences import Preferences
from console.store.relocks import Relocks
from console.store.transfers import Transfers


class AccountStore:
    def __init__(self, database: Database, profile_id: str) -> None:
        self.objects = Objects(database, profile_id)
        self.lists = ObjectLists(database, profile_id)
        self.hosts = KnownHosts(database, profile_id)
        self.transfers = Transfers(database, profile_id)
        self.inbox = Inbox(database, profile_id)
        self.journal = Journal(database, profile_id)
        self.history = History(database, profile_id)
        self.dns_checks = DnsChecks(database, profile_id)
        self.charges = Charges(database, profile_id)
        self.jobs = Jobs(database, profile_id)
        self.relocks = Relocks(database, profile_id)
        self.greetings = Greetings(database, profile_id)
        self.preferences = Preferences(database)
        self.database = database

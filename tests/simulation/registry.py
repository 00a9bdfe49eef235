"""A small registry with books of its own. It shares no code with the console."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from tests.simulation import frames, mail
from tests.simulation.frames import CHANGES, DOMAIN, FEE, RGP, Reply, element, stamp, tags
from tests.simulation.traits import dice

US, RIVAL, PASSWORD = "our-id", "rival", "Wq7kX4&<p9Zt3m"
OURS = ("ash.example", "birch.example", "gold.example")
FREE = ("new.example", "fresh.example", "golden.example", REFUSED := "too.deep.example")
THEIRS = ("far.example", "goldfar.example")
SPARE, SPARE_FREE = "spare.example", "goldspare.example"  # untouched until the weather clears
STANDARD_PRICE, _PREMIUM_PRICE = 10, 900
_UPDATE_LOCK = "clientUpdateProhibited"
_DAY = 86_400


def transfer_code(name):
    return f"Tc4{name.partition('.')[0]}8xKq"


@dataclass
class Transfer:
    command: frames.Command
    requested: float
    status: str = "pending"


@dataclass
class Domain:
    name: str
    sponsor: str
    created: float
    expires: float
    code: str
    statuses: set[str] = field(default_factory=set)
    updated: float | None = None
    transferred: float | None = None
    transfer: Transfer | None = None
    grace: str = ""

    def extend(self, years):
        moment = datetime.fromtimestamp(self.expires, UTC)
        self.expires = moment.replace(year=moment.year + years).timestamp()


class Refusal(Exception):
    pass


class Registry:
    def __init__(self, seed, traits, loop, tell):
        self.commands = []  # all that were ever sent, in that order
        self.queue = mail.Queue("reuses ids" in traits)
        self.secrets = {"Wq7kX4", "p9Zt3m", *map(transfer_code, THEIRS)}
        self.on_acknowledged = lambda message: None
        self.funds = STANDARD_PRICE if "runs out of money" in traits else float("inf")
        self._traits, self._loop, self._tell = traits, loop, tell
        self._dice = dice(seed, "registry")
        self._skew = self._dice.uniform(-400, 400) if "has a wrong clock" in traits else 0
        self._surcharge = 0
        self.domains = {name: self._stock(name) for name in (*OURS, *THEIRS, SPARE)}
        self.due = [name for name in OURS[:2] if "auto-renews" in traits]
        for name in self.due:
            self.domains[name].expires = self.now() - self._dice.uniform(0, _DAY)
            loop.outside(self._dice.uniform(5, 200), self.auto_renew, name)
        if self._dice.random() < 0.3:
            self.domains[OURS[1]].statuses.add(_UPDATE_LOCK)
        if "raises prices" in traits:
            loop.outside(self._dice.uniform(1, 30), self._raise_prices)
        if "runs out of money" in traits:
            loop.outside(self._dice.uniform(30, 120), self._top_up)

    def now(self):
        return self._loop.wall_time() + self._skew

    def greeting(self):
        offered = {FEE: "tells prices", RGP: "tells grace periods"}
        return frames.greeting(self.now(), [uri for uri in offered if offered[uri] in self._traits])

    def run(self, command):
        try:
            reply = getattr(self, "_" + command.verb.replace("-", "_"))(command)
        except Refusal as refusal:
            reply = Reply(*refusal.args)
        if reply.code >= 2000 and command.secret and "quotes commands" in self._traits:
            reply = replace(reply, quoted=command.text)
        command.code, command.landed = reply.code, self._loop.time()
        command.took_effect = command.verb in CHANGES and reply.code < 2000
        return reply

    # What the registry does unasked

    def post(self, count):
        for _ in range(count):
            message = mail.compose(self._dice, self._dice.choice(THEIRS))
            repeats = "repeats messages" in self._traits and self._dice.random() < 0.5
            for _ in range(1 + repeats):
                self.queue.add(replace(message), self.now())
            self.secrets |= {message.secret} - {""}

    def auto_renew(self, name):
        domain = self.domains.get(name)
        if domain and domain.expires <= self.now() and "pendingDelete" not in domain.statuses:
            domain.extend(1)
            domain.grace, domain.updated = "autoRenewPeriod", self.now()
            self._tell("registry", f"auto-renews {name}")

    def _raise_prices(self):
        self._surcharge = 2
        self._tell("registry", "raises its prices")

    def _top_up(self):
        self.funds = float("inf")
        self._tell("registry", "gets our deposit")

    def _end_transfer(self, domain, approved):
        transfer = domain.transfer
        domain.statuses.discard("pendingTransfer")
        transfer.status = "clientApproved" if approved else "clientRejected"
        transfer.command.undone = not approved
        if approved:
            domain.sponsor, domain.transferred, domain.grace = US, self.now(), "transferPeriod"
            domain.extend(transfer.command.years)
        self.queue.add(mail.Message("A transfer ended", self._transfer_data(domain)), self.now())
        self._tell("registry", f"ends the transfer of {domain.name}: {transfer.status}")

    # Commands

    def _login(self, command):
        return Reply(1000 if command.secret == PASSWORD else 2200)

    def _logout(self, command):
        return Reply(1500)

    def _poll_req(self, command):
        return self.queue.show()

    def _poll_ack(self, command):
        reply = self.queue.acknowledge(command.name)
        if reply.code == 1000:
            self.on_acknowledged(self.queue.acknowledged[-1])
        return reply

    def _check(self, command):
        if any(name.count(".") > 1 for name in command.names):
            raise Refusal(2005)
        asked = command.price_asked
        if asked and "cannot price one name" in self._traits and OURS[1] in command.names:
            raise Refusal(2306)
        answers, quotes = [], []
        for name in command.names:
            free = name not in self.domains and (asked or not self._needs_fee(name))
            answers.append(tags(cd=f'<name avail="{int(bool(free))}">{name}</name>'))
            if asked:
                quotes.append(
                    f"<cd><objID>{name}</objID><class>"
                    f"{'non-standard' if 'gold' in name else 'standard'}</class>"
                    f'<command name="{asked[0]}"><period unit="y">{asked[1]}</period>'
                    f"<fee>{self._price(name, asked[1])}.00</fee></command></cd>"
                )
        prices = element(FEE, "chkData", tags(currency="USD"), *quotes) if asked else ""
        return Reply(1000, element(DOMAIN, "chkData", *answers), prices)

    def _info(self, command):
        domain = self._find(command)
        if domain.sponsor != US and "hides others' domains" in self._traits:
            raise Refusal(2201)
        code = "*******" if "hides codes" in self._traits else domain.code
        data = element(
            DOMAIN,
            "infData",
            tags(name=domain.name, roid=f"D{int(domain.created)}-SIM"),
            *(f'<status s="{status}"/>' for status in sorted(domain.statuses) or ["ok"]),
            tags(
                clID="omits the sponsor" not in self._traits and domain.sponsor,
                crDate=stamp(domain.created),
                upDate=domain.updated and stamp(domain.updated),
                exDate=stamp(domain.expires),
                trDate=domain.transferred and stamp(domain.transferred),
                authInfo=domain.sponsor == US and tags(pw=code),
            ),
        )
        told = domain.grace and "tells grace periods" in self._traits
        grace = element(RGP, "infData", f'<rgpStatus s="{domain.grace}"/>') if told else ""
        return Reply(1000, data, grace)

    def _create(self, command):
        name, now = command.name, self.now()
        if name.count(".") > 1 or name in self.domains:
            raise Refusal(2302 if name in self.domains else 2005)
        charge = self._charge(command, "creData")
        domain = self.domains[name] = Domain(name, US, now, now, command.secret, grace="addPeriod")
        domain.extend(command.years)
        dates = tags(name=name, crDate=stamp(now), exDate=stamp(domain.expires))
        return Reply(1000, element(DOMAIN, "creData", dates), charge)

    def _renew(self, command):
        domain = self._ours(command)
        is_stale = command.expiry != stamp(domain.expires)[:10]
        if is_stale and "ignores the quoted expiry" not in self._traits:
            raise Refusal(2306)
        charge = self._charge(command, "renData")
        domain.extend(command.years)
        domain.grace, domain.updated = "renewPeriod", self.now()
        dates = tags(name=domain.name, exDate=stamp(domain.expires))
        return Reply(1000, element(DOMAIN, "renData", dates), charge)

    def _update(self, command):
        domain = self._ours(command)
        if _UPDATE_LOCK in domain.statuses - set(command.remove):
            raise Refusal(2304)
        if domain.statuses & set(command.add) or set(command.remove) - domain.statuses:
            raise Refusal(2306)
        domain.statuses = (domain.statuses | set(command.add)) - set(command.remove)
        domain.code, domain.updated = command.secret or domain.code, self.now()
        return Reply(1000)

    def _delete(self, command):
        domain = self._ours(command)
        if "deletes at once" in self._traits:
            del self.domains[domain.name]
            return Reply(1000)
        domain.statuses.add("pendingDelete")
        domain.grace, domain.updated = "redemptionPeriod", self.now()
        return Reply(1001)

    def _transfer_request(self, command):
        domain = self._find(command)
        if domain.sponsor == US or "pendingTransfer" in domain.statuses:
            raise Refusal(2106 if domain.sponsor == US else 2300)
        if command.secret != domain.code:
            raise Refusal(2202)
        charge = self._charge(command, "trnData")
        domain.transfer = Transfer(command, self.now())
        if "transfers at once" in self._traits:
            self._end_transfer(domain, True)
            return Reply(1000, self._transfer_data(domain), charge)
        domain.statuses.add("pendingTransfer")
        wait = self._dice.choice([20, 90, 5 * _DAY])
        self._loop.outside(wait, self._end_transfer, domain, self._dice.random() < 0.7)
        return Reply(1001, self._transfer_data(domain), charge)

    def _transfer_query(self, command):
        domain = self._find(command)
        if "refuses transfer queries" in self._traits:
            raise Refusal(2201)
        return Reply(1000, self._transfer_data(domain)) if domain.transfer else Reply(2301)

    def _transfer_data(self, domain):
        transfer = domain.transfer
        state = tags(
            name=domain.name,
            trStatus=transfer.status,
            reID=US,
            reDate=stamp(transfer.requested),
            acID=RIVAL,
            acDate=stamp(domain.transferred or transfer.requested + 5 * _DAY),
        )
        return element(DOMAIN, "trnData", state)

    def _stock(self, name):
        sponsor, now = RIVAL if name in THEIRS else US, self.now()
        self.secrets.add(transfer_code(name))
        expires = now + self._dice.uniform(100, 300) * _DAY
        return Domain(name, sponsor, now - 800 * _DAY, expires, transfer_code(name))

    def _find(self, command):
        if command.name not in self.domains:
            raise Refusal(2303)
        return self.domains[command.name]

    def _ours(self, command):
        domain = self._find(command)
        if domain.sponsor != US or "pendingDelete" in domain.statuses:
            raise Refusal(2201 if domain.sponsor != US else 2304)
        return domain

    def is_premium(self, name):
        return "gold" in name and "tells prices" in self._traits

    def _needs_fee(self, name):
        return self.is_premium(name) and "demands the fee" in self._traits

    def _price(self, name, years):
        yearly = _PREMIUM_PRICE if self.is_premium(name) else STANDARD_PRICE
        return years * (yearly + self._surcharge)

    def _charge(self, command, tag):
        price = self._price(command.name, command.years)
        if command.fee is None and self._needs_fee(command.name):
            raise Refusal(2003)
        if command.fee is not None and command.fee < price:
            raise Refusal(2004)
        if price > self.funds:
            raise Refusal(2104)
        self.funds -= price
        command.paid = price
        told = element(FEE, tag, tags(currency="USD", fee=f"{price}.00"))
        return told if "tells prices" in self._traits else ""

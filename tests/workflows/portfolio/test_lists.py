"""Lists as people really save them."""

import csv
import io

import openpyxl
import pytest

from console.epp.namespaces import Kind
from console.errors import InputError
from console.store.listing import Listing
from console.store.objects import Remarks
from console.store.profiles import Profile
from console.workflows.portfolio.export import portfolio_table
from console.workflows.portfolio.lists import Choices, Doubt, read_list
from console.workflows.portfolio.tables import save_table

EXPECTED = {
    "acme.test": Remarks("Größe; 1,5"),
    "xn--bcher-kva.test": Remarks("", ("a", "b")),
    "c.test": Remarks(),
}
ROWS = [
    ["Report for practice.example"],
    [],
    ["#", "Expires", "Domain Name", "Name server", "E-mail", "Comment", "Tags"],
    ["1", "01.02.2030", " ACME.test. ", "ns.dns.test", "a@b.test", "Größe; 1,5", ""],
    ["", "", "", "", "", "", ""],
    ["2", "1.5", "https://www.Bücher.test/shop", "ns.dns.test", "", "", "a, b"],
    ["3", "", "c.test", "", "", "", ""],
    ["4", "", "acme.test", "", "", "", ""],
]


@pytest.fixture
def read(tmp_path):
    def reading(data, **choices):
        (tmp_path / "list").write_bytes(data)
        return read_list(tmp_path / "list", Choices(**choices))

    return reading


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_spelling_reads_alike(read, encoding, delimiter, line_end):
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator=line_end).writerows(ROWS)
    found = read(text.getvalue().encode(encoding))
    assert (found.domains, found.rejected, found.duplicates) == (EXPECTED, [], 1)


def test_a_workbook_reads_alike(read):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Second")
    for row in ROWS:
        sheet.append(row)
    book.save(data := io.BytesIO())
    assert read(data.getvalue()).domains == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "a.test\nb.test",
        "a.test, b.test",
        "a.test b.test",
        "My names\n\n# old\na.test\nb.test",
        "7;a.test\n8;b.test",
        "sep=;\nx;y\n1;a.test\n2;b.test",
    ],
)
def test_lists_without_a_known_header(text):
    found = read_list(text, Choices())
    assert (list(found.domains), found.rejected) == (["a.test", "b.test"], [])


def test_each_rejected_row_has_its_line_and_reason():
    found = read_list("bad_one.test\na.test\n\n192.0.2.1\nme@b.test", Choices())
    assert [line for line, _ in found.rejected] == [1, 4, 5] and "e-mail" in found.rejected[2][1]


@pytest.mark.parametrize(
    ("data", "choice", "answer", "name"),
    [
        (b"Old,New\na.test,b.test\nc.test,d.test", "column", "New", "b.test"),
        ("čaj.test".encode("cp1250"), "encoding", "cp1250", "xn--aj-dma.test"),
    ],
)
def test_a_doubt_is_asked_about(read, data, choice, answer, name):
    with pytest.raises(Doubt) as doubt:
        read(data)
    assert doubt.value.choice == choice and answer in doubt.value.options
    assert name in read(data, **{choice: answer}).domains


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\xd0\xcf\x11\xe0", "Excel"),
        (b"PK\x03\x04junk", "damaged"),
        (b"", "is empty"),
        (b"a.test\nb\0.test\n", "Line 2 has a zero byte"),
        (b"\xef\xbb\xbf\r\n \r\n", "is empty"),
        (b"name,note\n", "holds no domain name. Write each name"),
        (b"name\na_b.test\n", "holds no domain name. Line 2: “a_b.test” is not a valid name"),
        ("bücher.test\rb.test\r".encode() + b"c\x81.test", r"Line 3 .* \(0x81\) .* not UTF-8"),
        ("a.test\nb.test".encode("utf-16") + b"\n", "Line 2 .* not UTF-16"),
        pytest.param(b"a.test," + b"x" * 200_000, "Line 1 .* far too long", id="a huge cell"),
        (b'name,note\na.test,x\nb.test,"open\nc.test,y\n', "Line 3 .* never closed"),
    ],
)
def test_what_cannot_be_read_is_named(read, data, words):
    with pytest.raises(InputError, match=words):
        read(data)


def test_a_stray_byte_in_a_code_page_costs_its_row_alone(read):
    data = b"name,note\na.test,cr\xe8me\nb\x81.test,x\n"
    found = read(data)
    assert found.domains == {"a.test": Remarks("crème")} and "Line 3" in found.remarks[1]
    assert [(line, "stray byte" in why) for line, why in found.rejected] == [(3, True)]
    with pytest.raises(InputError, match=r"Line 3 .* \(0x81\) that is not CP1252 text"):
        read(data, encoding="cp1252")


@pytest.mark.parametrize("encoding", ["nonsense", "hex", "idna", "undefined"])
def test_what_is_no_encoding_is_named(read, encoding):
    with pytest.raises(InputError, match=f"no encoding called {encoding}"):
        read(b"a.test", encoding=encoding)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ü_b.test", "“_” (U+005F) is not allowed"),
        ("☃.test", "“☃” (U+2603) is not allowed"),
        ("ü\u200db.test", "an invisible character (U+200D)"),
        ("aא.test", "right to left"),
        ("ü" * 70 + ".test", "at most 63"),
        ("ü-.test", "inner hyphens"),
    ],
)
def test_a_bad_international_name_is_explained_plainly(name, words):
    ((_, why),) = read_list(f"a.test\n{name}", Choices()).rejected
    assert words in why


@pytest.mark.filterwarnings("error")
def test_a_workbooks_other_features_raise_no_warning(read):
    book = openpyxl.Workbook()
    book.active.append(["a.test", 1e10])
    book.active["B1"].number_format = "yyyy-mm-dd"  # no such date
    book.save(data := io.BytesIO())
    assert list(read(data.getvalue()).domains) == ["a.test"]


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(500_000_001)
    with pytest.raises(InputError, match="500 MB"):
        read_list(tmp_path / "huge", Choices())


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_keeps_text_as_text_and_imports_back(workspace, tmp_path, ending):
    notes = ["=1+1", "+1", "-x", "@x", "'=q", "'plain", 'two\n"lines", é', "#N/A", "other.test"]
    domains = {f"n{at}.test": Remarks(note, ("=tag",)) for at, note in enumerate(notes)}
    workspace.profiles.save(profile := Profile("P", "a.test", "someone"))
    account, path = workspace.account(profile), tmp_path / f"out.{ending}"
    account.store.objects.add_domains(domains)
    save_table(path, *portfolio_table(account, Listing(), [profile]))
    assert read_list(path, Choices()).domains == domains
    if ending == "csv":
        assert (
            path.read_bytes().startswith(b"\xef\xbb\xbfname,") and b",'=1+1," in path.read_bytes()
        )
    else:
        assert "f" not in {
            cell.data_type for row in openpyxl.load_workbook(path).active for cell in row
        }


def test_any_page_of_a_long_list_and_any_part_of_a_name(workspace):
    workspace.profiles.save(profile := Profile("P", "a.test", "someone"))
    account = workspace.account(profile)
    names = sorted(f"n{number:05}.test" for number in range(30_000))
    assert [
        account.store.objects.add_domains(dict.fromkeys(names, Remarks())) for _ in range(2)
    ] == [
        30_000,
        0,
    ]

    def page(total=0, **listing):
        return [
            row.name
            for row in account.store.lists.rows(
                Kind.DOMAIN, Listing(**listing), account.now(), total
            )
        ]

    assert (
        page(30_000, offset=29_950, limit=120) == page(offset=29_950, limit=120) == names[29_950:]
    )
    for needle in ("2999", "7", "nothing"):
        assert page(text=needle) == [name for name in names if needle in name]

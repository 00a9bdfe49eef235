"""A dataclass that is built on first use is like any other."""

import dataclasses
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError, field
from functools import partial

import pytest

from console.records import dataclass


def family(decorator):
    @decorator(frozen=True, kw_only=True)
    class Parent:
        secret: str = field(default="", repr=False)
        items: list = field(default_factory=list, compare=False)

    @decorator(frozen=True)
    class Child(Parent):
        name: str

    return Parent, Child


def test_it_behaves_as_the_standard_one():
    ours, theirs = (family(decorator)[1] for decorator in (dataclass, dataclasses.dataclass))
    one, model = ours("a", secret="s"), theirs("a", secret="s")
    assert (repr(one), hash(one), vars(one)) == (repr(model), hash(model), vars(model))
    assert dataclasses.replace(one, items=[1]) == one != ours("a")
    with pytest.raises(FrozenInstanceError):
        one.name = "b"
    with pytest.raises(TypeError):
        ours("a", "s")


def test_its_fields_can_be_read_before_any_instance_exists():
    names = [item.name for item in dataclasses.fields(family(dataclass)[1])]
    assert names == ["secret", "items", "name"]


def test_several_threads_may_be_the_first(request):
    request.addfinalizer(partial(sys.setswitchinterval, sys.getswitchinterval()))
    sys.setswitchinterval(1e-6)
    together = threading.Barrier(4)

    def make(child):
        together.wait()
        return child("a")

    with ThreadPoolExecutor(4) as threads:
        for _ in range(50):
            assert len(set(threads.map(make, [family(dataclass)[1]] * 4))) == 1

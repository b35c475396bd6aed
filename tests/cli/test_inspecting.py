def test_the_cache_by_case(cli):
    for level in (4, 7):
        cli("run", "rational", 3, level, "--json")
    assert cli("cache", "list").out.count("rational (3, 7)") == 1
    assert "Removed 10 files" in cli("cache", "clean", "rational", 3, 7).out
    listed = cli("cache", "list").out
    assert "rational (3, 4)" in listed and "(3, 7)" not in listed
    assert cli("cache", "clean", "rational (3, 7)").status == 2


def test_doctor_checks_versions(cli, fake_solver):
    fake_solver("msolve", "echo 0.9.5")
    assert "too old  0.9.5; 0.10.1 or later" in cli("doctor").out
    done = cli("run", "rational", 3, 7, "--solver", "msolve")
    assert done.status == 1 and "msolve is too old: 0.9.5; 0.10.1 or later" in done.err


def test_an_unreadable_entry_stops_no_other(cli, cache):
    """Even root can read neither a folder nor a link to itself."""
    cli("run", "rational", 3, 7, "--json")
    stage = cache / "format-1" / "hierarchy"
    folder, loop, deep = (stage / f"{digit * 64}.json" for digit in "012")
    folder.mkdir()
    loop.symlink_to(loop)
    deep.write_text('\n"label": ' + "[" * 100_000)
    (cache / "format-1" / "failures").write_text("no folder")
    listed = cli("cache", "list")
    assert (listed.status, listed.err.count("cannot read")) == (1, 2)
    assert "11 entries" in listed.out and "(damaged)" in listed.out
    assert "Removed 10 files" in cli("cache", "clean", "rational", 3, 7).out
    cleaned = cli("cache", "clean")
    assert (cleaned.status, "Removed 2 files" in cleaned.out) == (1, True)
    assert list(stage.iterdir()) == [folder] and f"cannot remove {folder}" in cleaned.err

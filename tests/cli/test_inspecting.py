def test_the_cache_by_case(cli):
    for level in (4, 7):
        cli("run", "rational", 3, level, "--json")
    assert cli("cache", "list").out.count("rational (3, 7)") == 1
    assert "Removed 10 files" in cli("cache", "clean", "rational", 3, 7).out
    listed = cli("cache", "list").out
    assert "rational (3, 4)" in listed and "(3, 7)" not in listed
    assert cli("cache", "clean", "rational (3, 7)").status == 2


def test_doctor_checks_versions(cli, fake_solver):
    fake_solver("msolve", "echo 0.9.4")
    assert "too old  0.9.4; 0.9.5 or later" in cli("doctor").out

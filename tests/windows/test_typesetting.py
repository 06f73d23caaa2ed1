"""There is no groff for Wine, so this is only what happens without one."""


def test_build_says_that_groff_is_missing(windows):
    windows.write({"paper.ms": ".LP\r\nText.\r\n"})
    for command in (["build"], ["check", "--groff"]):
        done = windows.run(*command, ".\\paper.ms")
        assert done.returncode == 2 and b"cannot find groff" in done.stderr

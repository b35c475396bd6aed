import subprocess
import sys

import pytest

HOSTS = """
import asyncio, concurrent.futures, multiprocessing, signal, commutant

def count(level):
    return len(commutant.run("rational", 3, level, jobs=2, timeout=100, cache=False).components)

async def under_asyncio():
    fired = []
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, fired.append, 1)
    found = count(7), await asyncio.to_thread(count, 7)
    await asyncio.sleep(0.2)
    return found, fired

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(count, [7]))
with concurrent.futures.ThreadPoolExecutor(3) as threads:
    print(list(threads.map(count, [4, 7, 7])))
print(asyncio.run(under_asyncio()))
"""


@pytest.mark.slow
def test_workers_inside_a_host_program():
    done = subprocess.run(
        [sys.executable, "-c", HOSTS], capture_output=True, text=True, timeout=120
    )
    assert (done.stdout, done.stderr) == ("[5]\n[3, 5, 5]\n((5, 5), [])\n", "")

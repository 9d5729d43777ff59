"""Makes faded SE-LoRa bursts in NumPy, has `selora detect` read them, and counts the errors.

Run it as `python3 detect.py`, or name the command: `python3 detect.py npx selora`.
"""
import json
import subprocess
import sys

import numpy as np

selora = sys.argv[1:] or ["selora"]
sf, k, count, bursts, noise_power = 7, 4, 50, 20, 0.1
m, step = 2**sf, 2**sf // k
rng = np.random.default_rng(1)

sent = rng.integers(m, size=(bursts, count))
samples = np.zeros((bursts, (count - 1) * step + m), complex)
n = np.arange(m)
for slot in range(count):
    turns = n**2 / (2 * m) + (sent[:, [slot]] / m - 0.5) * n
    samples[:, slot * step : slot * step + m] += np.exp(2j * np.pi * turns)
gains = rng.uniform(0.5, 2, bursts) * np.exp(2j * np.pi * rng.random(bursts))
noise = rng.normal(size=samples.shape) + 1j * rng.normal(size=samples.shape)
np.save("bursts.npy", gains[:, None] * samples + np.sqrt(noise_power / 2) * noise)
np.save("gains.npy", gains)

flags = f"--sf {sf} -k {k} --symbols {count} --gains gains.npy --noise-power {noise_power} --soft"
printed = subprocess.check_output([*selora, "detect", "bursts.npy", *flags.split()], text=True)
results = [json.loads(line) for line in printed.splitlines()]
decided = np.array([result["symbols"] for result in results])
print(f"{np.sum(decided != sent)} of {sent.size} symbols are wrong")
print("The first symbol's likeliest rivals:", results[0]["alternatives"][0][:2])

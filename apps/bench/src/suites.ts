import { band } from './band.js';
import type { Build } from './builds.js';
import { collisions } from './collisions.js';
import type { Comparison, Probe } from './comparison.js';
import { fading } from './fading.js';
import { fftwBaseline, numpyBaseline, runNode, workload } from './probes.js';
import { decoding, type RecordingPlan } from './recordings.js';

export interface Setup {
  /** An empty folder for what the suite must build or write. */
  readonly folder: string;
  readonly python: string;
  /** The path of baseline.py. */
  readonly baseline: string;
  /** The build that `--against` names. */
  readonly earlier?: Build;
}

const FFT_SIZES = [128, 256, 512, 1024, 2048, 4096];
const SYMBOLS = 50;
/** The data chirps of the longest LoRa frame: 255 bytes at SF7, rate 4/8, with LDRO. */
const LONGEST_FRAME_SYMBOLS = 832;

/** Each at about the SNR where the search detector's SER is 1e-3, with about a second of SIC frames. */
const SF7 = { setting: { sf: 7, overlap: 6, snrDb: -8.1 }, frames: 20_000 };
const SF9 = { setting: { sf: 9, overlap: 14, snrDb: -12.6 }, frames: 6000 };
const SF11 = { setting: { sf: 11, overlap: 15, snrDb: -18.7 }, frames: 1500 };

const BUSY: Omit<RecordingPlan, 'sfs'> = {
  duty: 0.85,
  sampleRateHz: 500_000,
  format: 'cf32_le',
  seconds: 300,
  told: true,
};
const BLIND: RecordingPlan = {
  sfs: [7, 8, 9, 10, 11, 12],
  duty: 0.5,
  sampleRateHz: 2_048_000,
  format: 'cu8',
  seconds: 40,
  told: false,
};

function named({ setting }: typeof SF7): string {
  return `SF${setting.sf} K=${setting.overlap}`;
}

/** Turns seconds a unit into the seconds of `count` units. */
function times(count: number, probe: Probe): Probe {
  return (build) => {
    const sample = probe(build);
    return { ...sample, seconds: count * sample.seconds };
  };
}

function fft({ folder }: Setup): Comparison[] {
  const fftw = fftwBaseline(folder);
  return FFT_SIZES.flatMap((size): Comparison[] => {
    const fft = { work: `FFT, N=${size}`, kind: 'speed' as const };
    return [
      { ...fft, against: 'fft.js', target: 6, subject: workload('simdFftAndFftJs', size) },
      { ...fft, against: 'FFTW', subject: workload('simdFft', size), baseline: fftw(size) },
    ];
  });
}

function sic({ python, baseline }: Setup): Comparison[] {
  const numpy = numpyBaseline(python, baseline);
  return [SF7, SF11].map(({ setting, frames }) => ({
    work: `SIC simulation, ${named({ setting, frames })}`,
    against: 'baseline.py',
    kind: 'speed',
    target: 8,
    subject: workload('simulation', { ...setting, detector: 'sic' }, frames),
    baseline: numpy(setting.sf, setting.overlap, setting.snrDb, Math.round(frames / 8)),
  }));
}

function plain(): Comparison[] {
  return [SF7, SF11].map(({ setting, frames }) => ({
    work: `Plain LoRa simulation, SF${setting.sf}`,
    against: 'its FFTs and noise',
    kind: 'time',
    subject: workload('simulation', { ...setting, overlap: 1 }, frames),
    baseline: workload('fftsAndNoise', setting.sf, SYMBOLS),
  }));
}

function threads(): Comparison[] {
  const on = (count: number): Probe =>
    workload('threadedSimulation', { ...SF7.setting, detector: 'sic' }, 15 * SF7.frames, count);
  return [
    {
      work: `Two threads, SIC ${named(SF7)}`,
      against: 'one, by the clock',
      kind: 'speed',
      target: 1.8,
      subject: on(2),
      baseline: on(1),
    },
  ];
}

function search({ python, baseline }: Setup): Comparison[] {
  const numpy = numpyBaseline(python, baseline);
  return [SF7, SF9, SF11].map(({ setting, frames }) => ({
    work: `Search simulation, ${named({ setting, frames })}`,
    against: "baseline.py's SIC",
    kind: 'speed',
    subject: workload('simulation', { ...setting, detector: 'search' }, Math.round(frames / 3)),
    baseline: numpy(setting.sf, setting.overlap, setting.snrDb, Math.round(frames / 8)),
  }));
}

function decode({ folder }: Setup): Comparison[] {
  const fftJs = {
    against: 'fft.js points, N=4096',
    kind: 'speed' as const,
    baseline: workload('fftJs', 4096),
  };
  const blind = { work: 'decode, told nothing, 2.048 MS/s cu8', subject: decoding(folder, BLIND) };
  return [
    {
      ...fftJs,
      work: 'decode, told SF7, 500 kS/s cf32',
      target: 0.2,
      subject: decoding(folder, { ...BUSY, sfs: [7] }),
    },
    {
      ...fftJs,
      work: 'decode, told SF12, 500 kS/s cf32',
      target: 0.8,
      subject: decoding(folder, { ...BUSY, sfs: [12] }),
    },
    {
      ...blind,
      against: 'real time',
      kind: 'speed',
      target: 4,
      baseline: () => ({ seconds: 1 / BLIND.sampleRateHz }),
    },
    { ...blind, ...fftJs },
  ];
}

function overlapped({ folder }: Setup): Comparison[] {
  return [
    {
      work: 'decode, told SF7, K=6, 500 kS/s cf32',
      against: 'real time',
      kind: 'speed',
      subject: decoding(folder, { ...BUSY, sfs: [7], overlap: 6, seconds: 60 }),
      baseline: () => ({ seconds: 1 / BUSY.sampleRateHz }),
    },
  ];
}

function startUp(): Comparison[] {
  const start =
    (args: (build: Build) => string[]): Probe =>
    (build) => {
      const { seconds, peakMiB } = runNode(args(build));
      return { seconds, peakMiB };
    };
  return [
    {
      work: 'selora --help',
      against: 'bare Node',
      kind: 'time',
      target: 3,
      subject: start(({ cli }) => [cli, '--help']),
      baseline: start(() => ['-e', '']),
    },
  ];
}

function scaling({ folder }: Setup): Comparison[] {
  const tenfold = (work: string, at: (scale: number) => Probe): Comparison => ({
    work: `Ten times the ${work}`,
    against: 'once',
    kind: 'time',
    target: 11,
    subject: at(10),
    baseline: at(1),
  });
  const { setting, frames } = SF7;
  return [
    tenfold('frames, SIC', (scale) =>
      times(scale, workload('simulation', { ...setting, detector: 'sic' }, scale * frames)),
    ),
    tenfold('longest frame, search', (scale) =>
      workload('simulation', { ...setting, symbols: scale * LONGEST_FRAME_SYMBOLS }, 400 / scale),
    ),
    tenfold('file, decode', (scale) =>
      times(scale, decoding(folder, { ...BUSY, sfs: [7], seconds: 20 * scale })),
    ),
  ];
}

export const SUITES: Record<string, (setup: Setup) => Comparison[]> = {
  fft,
  sic,
  plain,
  threads,
  search,
  fading,
  decode,
  overlapped,
  band,
  collisions,
  'start-up': startUp,
  scaling,
};

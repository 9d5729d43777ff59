import { statSync } from 'node:fs';
import {
  type Chain,
  type ChannelSpec,
  createStreamChannel,
  delaySpreadNs,
  type Signal,
  tapsOf,
} from '@selora/channel';
import { counted, withUnit } from '@selora/commands';
import { withRate } from '@selora/commands/recording';
import { meanPower } from '@selora/dsp';
import { isFloatFormat, RecordingError, scaleToFit } from '@selora/iq';
import { requireSeparateFiles, withRecording } from '../recording/input.js';
import { pathsOf, peakOf, planOutput, writeRecording } from '../recording/output.js';
import { printNote } from '../shared/terminal.js';
import type { ChannelFlags } from './command.js';
import { completeLevel, type Level, type Samples } from './level.js';
import { carryMetadata } from './metadata.js';
import { specOf } from './spec.js';

export async function runChannel(path: string, flags: ChannelFlags): Promise<void> {
  const spec = specOf(flags);
  const plan = planOutput(flags.output, flags.outputFormat);
  const open = { format: flags.format, sampleRateHz: flags.sampleRate };
  await withRecording(path, open, async ({ recording, paths }) => {
    requireSeparateFiles(paths, pathsOf(plan));
    const needsPeak = !isFloatFormat(plan.format);
    if (needsPeak && !(paths.length > 0 && paths.every((file) => statSync(file).isFile()))) {
      throw new Error(`a pipe cannot be read twice to scale it for ${plan.format}: write cf32`);
    }
    const { sampleRateHz, rateGuess } = withRate(recording, printNote, flags.bandwidth);
    const { chirpAmplitude = recording.chirpAmplitude, bandwidth = recording.bandwidthHz } = flags;
    const known = { chirpAmplitude, bandwidthHz: bandwidth, rmsAmplitude: flags.rmsAmplitude };
    const input = finite(recording.samples());
    const { level, samples } = await completeLevel(known, spec, input, sampleRateHz);
    const signal = signalOf(level, sampleRateHz);
    const channel = createStreamChannel(spec, signal, flags.seed);
    describeDraw(spec, channel.chain, flags.seed);
    // The seed makes the two passes alike, so the first finds the peak that the second must fit.
    const scale = needsPeak
      ? await withRecording(path, { ...open, notify: undefined }, async (again) => {
          const rehearsal = createStreamChannel(spec, signal, flags.seed);
          const peak = await peakOf(rehearsal.run(finite(again.recording.samples())));
          return scaleToFit(peak, plan.format, { fullScale: plan.fullScale });
        })
      : 1;
    const { annotations, ...carried } = carryMetadata(recording, spec, sampleRateHz);
    const info = { ...level, sampleRateHz, rateGuess, ...carried };
    await writeRecording(plan, { info, samples: channel.run(samples), scale, annotations });
    const scaled = needsPeak ? `, scaled by ${scale.toPrecision(4)} to fit` : '';
    printNote(`wrote ${flags.output}: ${plan.format} at ${withUnit(sampleRateHz, 'S/s')}${scaled}`);
  });
}

function signalOf(level: Level, sampleRateHz: number): Signal {
  const { bandwidthHz = sampleRateHz, chirpAmplitude = 1, rmsAmplitude = chirpAmplitude } = level;
  return {
    sampleRateHz,
    bandwidthHz,
    chirpPower: chirpAmplitude ** 2,
    meanPower: rmsAmplitude ** 2,
  };
}

/** Says how the taps were read, and how deep a fade that lasts the whole file is. */
function describeDraw(spec: ChannelSpec, chain: Chain, seed: number): void {
  const { channel = 'awgn', multipath, dopplerHz, antennas = 1 } = spec;
  if (multipath) {
    const taps = tapsOf(spec);
    const spread = Number(delaySpreadNs(taps).toPrecision(4));
    printNote(`${counted(taps.length, 'tap')}, with an RMS spread of ${spread} ns`);
  }
  if (antennas > 1) printNote(`the ${antennas} antennas are combined by their true gains`);
  if (dopplerHz || (channel === 'awgn' && !multipath)) return;
  const gains = Array.from({ length: antennas }, (_, antenna) => chain.gain(antenna));
  const gainDb = 20 * Math.log10(Math.hypot(...gains.flatMap(({ re, im }) => [re, im])));
  const name = multipath ? 'gain at the centre' : `${channel} gain`;
  printNote(`the ${name} for seed ${seed} is ${gainDb.toFixed(1)} dB`);
}

async function* finite(samples: Samples): Samples {
  for await (const chunk of samples) {
    if (!Number.isFinite(meanPower(chunk))) {
      throw new RecordingError('it holds samples that are NaN or infinite: check --format');
    }
    yield chunk;
  }
}

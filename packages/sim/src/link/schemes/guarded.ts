import { requireInteger, requirePositive } from '@selora/dsp';
import type { Scheme } from '../scheme.js';

const METHODS = ['defaultDetector', 'throughput', 'createTransmitter', 'score'] as const;
const KNOWLEDGE = ['nothing', 'channel', 'everything'];

/** A plugin's scheme, which is stopped by name before a slip of its own can reach the counts. */
export function guardScheme(name: string, scheme: Scheme): Scheme {
  const lacked = METHODS.find((method) => typeof { ...scheme }[method] !== 'function');
  if (lacked !== undefined)
    throw new RangeError(`the scheme ${name} must be a plain object with a function ${lacked}`);
  const detectors = Object.values(scheme.detectors ?? {});
  const isSound = detectors.every(
    (each) => KNOWLEDGE.includes(each?.told) && typeof each.create === 'function',
  );
  if (detectors.length === 0 || !isSound) {
    throw new RangeError(
      `the scheme ${name} needs detectors, each { told, create }, told ${KNOWLEDGE.join(' or ')}`,
    );
  }
  return {
    ...scheme,
    throughput(link) {
      const { meanPower, bitsPerChip } = scheme.throughput(link) ?? {};
      requirePositive(`the meanPower of the scheme ${name}`, meanPower);
      requirePositive(`the bitsPerChip of the scheme ${name}`, bitsPerChip);
      return { meanPower, bitsPerChip };
    },
    score(sent, decided, link) {
      const outcome = scheme.score(sent, decided, link);
      for (const unit of ['symbol', 'bit'] as const) {
        const count = outcome?.[`${unit}s`];
        requireInteger(`the ${unit}s that the scheme ${name} scores`, count, 1, 2 ** 32);
        const errors = outcome[`${unit}Errors`];
        requireInteger(`the ${unit}Errors that the scheme ${name} scores`, errors, 0, count);
      }
      return outcome;
    },
  };
}

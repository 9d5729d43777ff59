import { quote } from '@selora/dsp/spelling';
import {
  DEFAULT_TDL_SPREAD_NS,
  delaySpreadNs,
  PROFILES,
  type ProfileName,
  type ProfileTap,
  type Tap,
} from './profiles.js';

const MAX_TAPS = 256;

/** 10 ms, or a detour of 3,000 km: more than an echo from the ionosphere. */
export const MAX_DELAY_NS = 1e7;

const RANGES: Record<keyof Tap, readonly [number, number]> = {
  delayNs: [0, MAX_DELAY_NS],
  powerDb: [-200, 200],
  phaseDeg: [-720, 720],
};

export interface EchoSpec {
  readonly multipath?: ProfileName | readonly Tap[];
  readonly delaySpreadNs?: number;
}

/** Throws a RangeError that names the tap and its fault. */
export function requireTaps(list: readonly Tap[]): void {
  if (list.length < 1 || list.length > MAX_TAPS) {
    throw new RangeError(`there must be 1 to ${MAX_TAPS} taps, got ${list.length}`);
  }
  for (const [i, tap] of list.entries()) {
    const stranger = Object.keys(Object(tap)).find((key) => !Object.hasOwn(RANGES, key));
    if (typeof tap !== 'object' || tap === null || stranger !== undefined) {
      const got = quote(tap);
      throw new RangeError(`tap ${i + 1} must be { delayNs, powerDb, phaseDeg? }, got ${got}`);
    }
    for (const [key, [min, max]] of Object.entries(RANGES)) {
      const value = tap[key as keyof Tap];
      if (value === undefined && key === 'phaseDeg') continue;
      if (typeof value === 'number' && value >= min && value <= max) continue;
      const got = quote(value);
      throw new RangeError(`${key} of tap ${i + 1} must be from ${min} to ${max}, got ${got}`);
    }
  }
}

/** The taps that a spec asks for, stretched to its delay spread; none if it has no multipath. */
export function tapsOf(spec: EchoSpec): readonly ProfileTap[] {
  const { multipath } = spec;
  if (multipath === undefined) return [];
  const isNamed = typeof multipath === 'string';
  if (!isNamed) requireTaps(multipath);
  const list = isNamed ? PROFILES[multipath] : multipath;
  const isScalable = isNamed && multipath.startsWith('tdl');
  const spreadNs = spec.delaySpreadNs ?? (isScalable ? DEFAULT_TDL_SPREAD_NS : undefined);
  if (spreadNs === undefined) return list;
  const stretch = spreadNs / delaySpreadNs(list);
  if (!list.every((tap) => tap.delayNs * stretch <= MAX_DELAY_NS)) {
    throw new RangeError(
      `these taps cannot have a spread of ${spreadNs} ns within a delay of ${MAX_DELAY_NS} ns`,
    );
  }
  return list.map((tap) => ({ ...tap, delayNs: tap.delayNs * stretch }));
}

/** Whether any of the spec's taps fades. */
export function hasFadingTaps({ multipath }: EchoSpec): boolean {
  if (typeof multipath === 'string') return true;
  return multipath?.some((tap) => tap?.phaseDeg === undefined) ?? false;
}

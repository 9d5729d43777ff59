// The steps through a traced frame, and what happens in each.
import { counted } from '@selora/commands';
import type { Scene } from './service.js';
import { READING_NAMES, type ReadingName } from './settings.js';

/** One window, as one way of detecting sees it. */
export interface Step {
  readonly reading: ReadingName;
  readonly slot: number;
}

/** Another chirp that reaches into a window. */
export interface Neighbour {
  /** In slots; negative for an earlier one. */
  readonly distance: number;
  /** Where its tone lies in this window. */
  readonly bin: number;
  readonly fate: 'left' | 'cancelled' | 'miscancelled';
  /** Where the chirp that was cancelled in its place lies. */
  readonly cancelledBin?: number;
}

type Decisions = Pick<Scene, 'grid' | 'sent' | 'readings'>;

export const READING_TITLES: Record<ReadingName, string> = {
  conventional: 'No cancelling',
  firstPass: 'First pass',
  secondPass: 'Second pass',
  search: 'Search',
};

/** Whose decisions are cancelled before a window, and whose after it. */
const CANCELLED: Record<ReadingName, readonly [ReadingName?, ReadingName?]> = {
  conventional: [],
  firstPass: ['firstPass'],
  secondPass: ['secondPass', 'firstPass'],
  search: ['search', 'search'],
};

export function listSteps({ sent }: Decisions): Step[] {
  return READING_NAMES.flatMap((reading) =>
    Array.from(sent.symbols, (_, slot) => ({ reading, slot })),
  );
}

export function isWrong({ sent, readings }: Decisions, { reading, slot }: Step): boolean {
  return readings[reading].symbols[slot] !== sent.symbols[slot];
}

export function countWrong({ sent, readings }: Decisions, reading: ReadingName): number {
  return readings[reading].symbols.filter((symbol, slot) => symbol !== sent.symbols[slot]).length;
}

export function neighboursOf(
  { grid, sent, readings }: Decisions,
  { reading, slot }: Step,
): Neighbour[] {
  const { chips, stepChips, overlap } = grid;
  return Array.from(sent.symbols).flatMap((symbol, other): Neighbour[] => {
    const distance = other - slot;
    if (distance === 0 || Math.abs(distance) >= overlap) return [];
    // The paper's (s - iλ) mod M.
    const binOf = (shift: number): number => (shift - distance * stepChips + chips) % chips;
    const decider = CANCELLED[reading][distance < 0 ? 0 : 1];
    const decided = decider && readings[decider].symbols[other];
    const bin = binOf(symbol);
    if (decided === undefined) return [{ distance, bin, fate: 'left' }];
    if (decided === symbol) return [{ distance, bin, fate: 'cancelled' }];
    return [{ distance, bin, fate: 'miscancelled', cancelledBin: binOf(decided) }];
  });
}

function slotsOf(neighbours: readonly Neighbour[], slot: number): string {
  const numbers = neighbours.map(({ distance }) => String(slot + distance));
  return `slot${numbers.length > 1 ? 's' : ''} ${new Intl.ListFormat('en-GB').format(numbers)}`;
}

function tellCancelling(neighbours: readonly Neighbour[], { reading }: Step): string {
  const count = (fate: Neighbour['fate']): number =>
    neighbours.filter((each) => each.fate === fate).length;
  const [left, wrong] = [count('left'), count('miscancelled')];
  const gone = neighbours.length - left;
  if (neighbours.length === 0) return 'No other chirp reaches into this window.';
  if (gone === 0)
    return `Nothing is cancelled, and the window holds parts of ${counted(left, 'other chirp')}.`;
  const slips = wrong > 0 ? `, ${wrong} of them wrongly` : '';
  if (reading === 'search')
    return `The search decides all slots together. Shown without its ${counted(gone, 'other chirp')}${slips && `, ${wrong} of them wrong`}.`;
  const later = left > 0 ? `, and leaves ${counted(left, 'later one')}` : '';
  return `Algorithm 1 cancels ${counted(gone, reading === 'firstPass' ? 'earlier chirp' : 'chirp')}${slips}${later}.`;
}

/** A step in words: what is cancelled, what is decided, and where a wrong peak comes from. */
export function narrate(scene: Decisions, step: Step): string {
  const { reading, slot } = step;
  const neighbours = neighboursOf(scene, step);
  const [sent, decided] = [scene.sent.symbols[slot], scene.readings[reading].symbols[slot]];
  const opening = tellCancelling(neighbours, step);
  if (decided === sent) return `${opening} It decides ${decided}, as sent.`;
  const on = (bin: number): Neighbour[] =>
    neighbours.filter(
      (each) => each.fate !== 'cancelled' && (each.bin === bin || each.cancelledBin === bin),
    );
  const causes = [
    on(decided).length > 0 && `${decided} is the tone of ${slotsOf(on(decided), slot)}`,
    on(sent).length > 0 && `bin ${sent} is shared with ${slotsOf(on(sent), slot)}`,
  ].filter(Boolean);
  return `${opening} It decides ${decided}, but ${sent} was sent${causes.length > 0 ? `: ${causes.join(', and ')}` : ''}.`;
}

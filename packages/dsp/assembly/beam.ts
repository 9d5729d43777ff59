// A pass of the search's beam: the fast twin of search/beam/ in @selora/detect, which explains it.
// The files in beam/ follow those there, name for name, and add up their doubles in the same order.
import { Beam, BUCKETS, Child } from './beam/beam';
import { Candidates } from './beam/candidates';
import { Change, Changes, HASH_BUCKETS, Leaf } from './beam/changes';
import { Coupling } from './beam/coupling';
import { Estimate } from './beam/estimate';
import { HiddenPairs } from './beam/hidden-pairs';
import { Proposer } from './beam/proposer';
import { nth, sizeOf } from './beam/records';
import { SlotLink } from './beam/slot-link';
import { Choice, Node, Tree } from './beam/tree';
import { Burst } from './shared/burst';

/** Where `layOutBeam` puts the next thing. */
let free: usize = 0;

/** Leaves room for a whole vector at the end. */
function takeBytes(bytes: i32): usize {
  const start = free;
  free += (bytes + 15) & ~15;
  return start;
}

function take<T>(count: i32): T {
  return changetype<T>(takeBytes(count * sizeOf<T>()));
}

/**
 * Builds a `Beam` in the zeroed memory at `at`, and returns the end of what it took. The counts are
 * the most that a pass may ask for; `candidateCount` is at most 32.
 */
export function layOutBeam(
  at: usize,
  burst: Burst,
  reach: i32,
  dirichlet: usize,
  slotCount: i32,
  width: i32,
  candidateCount: i32,
): usize {
  free = at;
  const beam = take<Beam>(1);
  beam.burst = burst;

  const coupling = take<Coupling>(1);
  coupling.burst = burst;
  coupling.reach = reach;
  coupling.dirichlet = dirichlet;
  beam.coupling = coupling;

  const estimate = take<Estimate>(1);
  estimate.burst = burst;
  estimate.reach = reach;
  beam.estimate = estimate;

  const candidates = take<Candidates>(1);
  candidates.symbols = takeBytes(4 * candidateCount);
  candidates.priorities = takeBytes(8 * candidateCount);
  candidates.lookaheads = takeBytes(8 * candidateCount);
  candidates.lookaheadSlots = takeBytes(4 * candidateCount);
  beam.candidates = candidates;

  const tree = take<Tree>(1);
  tree.heldNodes = takeBytes(4 * (slotCount + 1));
  tree.root = take<Node>(1 + slotCount * width);
  tree.choices = take<Choice>(slotCount * candidateCount);
  beam.tree = tree;

  const changes = take<Changes>(1);
  changes.tree = tree;
  changes.reach = reach;
  changes.distinct = take<Change>(reach * candidateCount);
  for (let i = 0; i < reach * candidateCount; i++) {
    nth(changes.distinct, i).effects = takeBytes(8 * candidateCount);
  }
  changes.list = takeBytes(4 * reach * width);
  changes.leaves = take<Leaf>(width);
  changes.bucketLeaves = takeBytes(4 * HASH_BUCKETS);
  beam.changes = changes;

  const proposer = take<Proposer>(1);
  proposer.burst = burst;
  proposer.coupling = coupling;
  proposer.estimate = estimate;
  proposer.tree = tree;
  proposer.changes = changes;
  proposer.candidates = candidates;
  proposer.pairs = take<HiddenPairs>(1);
  proposer.peakSymbols = takeBytes(4 * burst.chips);
  beam.proposer = proposer;

  beam.links = take<SlotLink>(reach);
  for (let i = 0; i < reach; i++) nth(beam.links, i).withHeld = takeBytes(8 * candidateCount);
  beam.choiceScores = takeBytes(8 * candidateCount);
  beam.steps = takeBytes(8 * candidateCount);
  beam.children = take<Child>(width * candidateCount);
  beam.histogram = takeBytes(4 * (BUCKETS + 5));
  return free;
}

export function setBeamEstimate(
  beam: Beam,
  maxChirps: i32,
  fits: usize,
  residualPeaks: usize,
  stale: usize,
): void {
  beam.estimate.maxChirps = maxChirps;
  beam.estimate.fits = fits;
  beam.estimate.residualPeaks = residualPeaks;
  beam.estimate.stale = stale;
}

export function setBeamKeptRows(
  beam: Beam,
  count: i32,
  slots: usize,
  peakSymbols: usize,
  rows: usize,
): void {
  beam.estimate.keptCount = count;
  beam.estimate.keptSlots = slots;
  beam.estimate.keptPeakSymbols = peakSymbols;
  beam.estimate.keptRows = rows;
}

export function setBeamPairs(
  beam: Beam,
  distances: usize,
  distanceCount: i32,
  symbols: usize,
  scores: usize,
  table: usize,
  ring: i32,
): void {
  const pairs = beam.proposer.pairs;
  pairs.distances = distances;
  pairs.distanceCount = distanceCount;
  pairs.symbols = symbols;
  pairs.scores = scores;
  pairs.table = table;
  pairs.ring = ring;
}

export function setBeamCosts(beam: Beam, moveCost: f64, partnerCost: f64, headStart: f64): void {
  beam.proposer.moveCost = moveCost;
  beam.proposer.partnerCost = partnerCost;
  beam.proposer.headStart = headStart;
}

export function scanPairRows(beam: Beam, from: i32, to: i32): void {
  beam.proposer.pairs.scanRows(beam.estimate, from, to);
}

export function beamPass(
  beam: Beam,
  from: i32,
  to: i32,
  direction: i32,
  width: i32,
  margin: f64,
  candidateCount: i32,
  depth: f64,
  peakDepth: f64,
  withPairs: bool,
): void {
  const tree = beam.tree;
  tree.start(from, to, direction);
  while (tree.level < tree.length) {
    beam.changes.update();
    beam.proposer.propose(candidateCount, depth, peakDepth, withPairs ? from : -1);
    const fit = beam.estimate.fit(tree.nextSlot);
    const firstChoice = tree.addChoices(beam.candidates, beam.burst, fit, beam.choiceScores);
    beam.findEffects();
    beam.prune(beam.expand(firstChoice, margin), width, margin);
    beam.holdBest();
  }
}

/** Writes three doubles for each choice of the last pass, and returns how many choices there are. */
export function listBeamChoices(beam: Beam, slotsSymbolsAndScores: usize): i32 {
  const tree = beam.tree;
  tree.raiseScores();
  for (let i = 0, at = slotsSymbolsAndScores; i < tree.choiceCount; i++, at += 24) {
    const choice = nth(tree.choices, i);
    store<f64>(at, choice.slot);
    store<f64>(at, choice.symbol, 8);
    store<f64>(at, choice.score, 16);
  }
  return tree.choiceCount;
}

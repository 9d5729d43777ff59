import { line } from 'd3-shape';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Chart, Legend, type Panel } from '../chart/chart.js';
import type { Scene } from './service.js';
import { isWrong, type Neighbour, neighboursOf, type Step } from './steps.js';

const HEIGHT = 170;
const CANCEL_MS = 450;
/** The axis always holds these, so that it stays still from one ordinary window to the next. */
const USUAL_RANGE = [-0.9, 1.2];
/** Above the peaks, this share of the axis is left for the neighbours' marks. */
const MARK_ROOM = 0.24;
/** The pixels from the top to a neighbour's mark, and that its number needs beside another's. */
const MARK_Y = 20;
const LABEL_ROOM = 17;

const REDUCED_MOTION = matchMedia('(prefers-reduced-motion: reduce)');

/** Runs from 0 to 1 whenever the key changes. */
function useProgress(key: string): number {
  const [progress, setProgress] = useState(1);
  useLayoutEffect(() => {
    if (REDUCED_MOTION.matches) return undefined;
    const startMs = performance.now();
    let request = 0;
    const advance = (): void => {
      const share = Math.min(1, (performance.now() - startMs) / CANCEL_MS);
      setProgress(share);
      if (share < 1) request = requestAnimationFrame(advance);
    };
    advance();
    return () => cancelAnimationFrame(request);
  }, [key]);
  return progress;
}

function Mark({ fate }: Pick<Neighbour, 'fate'>) {
  return (
    <path
      class={`neighbour ${fate}`}
      d={fate === 'miscancelled' ? 'M-3.5-3.5l7 7m0-7-7 7' : 'M-4-3.5h8l-4 7z'}
    />
  );
}

function Neighbours({
  neighbours,
  slot,
  x,
}: { neighbours: Neighbour[]; slot: number } & Pick<Panel, 'x'>) {
  // Those that still matter get their numbers first.
  const ranked = neighbours.toSorted(
    (a, b) => Number(a.fate === 'cancelled') - Number(b.fate === 'cancelled'),
  );
  const labelled: number[] = [];
  return ranked.map(({ distance, bin, fate }) => {
    const hasRoom = labelled.every((at) => Math.abs(at - x(bin)) >= LABEL_ROOM);
    if (hasRoom) labelled.push(x(bin));
    return (
      <g key={distance} transform={`translate(${x(bin)} ${MARK_Y})`}>
        <Mark fate={fate} />
        {hasRoom && (
          <text class="tick small" y="-7" text-anchor="middle">
            {slot + distance}
          </text>
        )}
      </g>
    );
  });
}

/** A window's dechirped spectrum, which melts from what arrived to what cancelling leaves. */
export function WindowChart({ scene, step }: { scene: Scene; step: Step }) {
  const { grid, sent, readings } = scene;
  const { reading, slot } = step;
  const [before, after] = [readings.conventional, readings[reading]].map(({ spectra }) =>
    spectra.subarray(slot * grid.chips, (slot + 1) * grid.chips),
  );
  const progress = useProgress(`${reading} ${slot}`);
  const shown = after.map((value, bin) => before[bin] + progress * (value - before[bin]));
  const low = Math.min(USUAL_RANGE[0], ...before, ...after);
  const high = Math.max(USUAL_RANGE[1], ...before, ...after);
  const [sentBin, decidedBin] = [sent.symbols[slot], readings[reading].symbols[slot]];
  const verdict = isWrong(scene, step) ? 'wrong' : 'right';
  const neighbours = neighboursOf(scene, step);
  const pathOf = (values: Float32Array, { x, y }: Panel): string =>
    line<number>(
      (_, bin) => x(bin),
      (value) => y(value),
    ).digits(1)(values) ?? '';
  const sample = (fate: Neighbour['fate']) => (
    <g transform="translate(12 6)">
      <Mark fate={fate} />
    </g>
  );
  const margin = grid.chips / 100;
  return (
    <>
      <Chart
        label={`Dechirped spectrum of window ${slot}. Bin ${sentBin} was sent, and bin ${decidedBin} is decided`}
        height={HEIGHT}
        x={{ domain: [-margin, grid.chips - 1 + margin], title: 'Bin' }}
        y={{
          domain: [low - (MARK_ROOM / 4) * (high - low), high + MARK_ROOM * (high - low)],
          title: 'Real part, in chirps',
        }}
      >
        {(panel) => (
          <>
            <path class="sent-bin" d={`M${panel.x(sentBin)} ${MARK_Y}V${panel.height}`} />
            <path class="spectrum before" d={pathOf(before, panel)} />
            <path class="spectrum" d={pathOf(shown, panel)} />
            <Neighbours neighbours={neighbours} slot={slot} x={panel.x} />
            <circle
              class={`decision ${verdict}`}
              cx={panel.x(decidedBin)}
              cy={panel.y(shown[decidedBin])}
              r="5"
            />
          </>
        )}
      </Chart>
      <Legend
        entries={[
          [<path key="before" class="spectrum before" d="M2 6h20" />, 'As received'],
          [<path key="after" class="spectrum" d="M2 6h20" />, 'After cancelling'],
          [<path key="sent" class="sent-bin" d="M12 0v12" />, 'Sent'],
          [<circle key="decided" class={`decision ${verdict}`} cx="12" cy="6" r="4" />, 'Decided'],
          [sample('left'), 'Another slot’s tone'],
          [sample('cancelled'), 'Cancelled'],
          [sample('miscancelled'), 'Cancelled wrongly'],
        ]}
      />
    </>
  );
}

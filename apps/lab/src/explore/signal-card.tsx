import { area } from 'd3-shape';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { change } from '../app/address.js';
import { type Axis, Chart, type Panel } from '../chart/chart.js';
import { Segmented } from '../ui/fields.js';
import { Card } from '../ui/layout.js';
import { goTo, look, step } from './model.js';
import type { Picture, Scene } from './service.js';

const HEIGHTS = { spectrogram: 150, envelope: 56 };
/** The envelope's axis reaches this far past its peak. */
const HEADROOM = 1.1;

function Pixels({ image, onPick }: { image: ImageData; onPick: (x: number) => void }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => canvas.current?.getContext('2d')?.putImageData(image, 0, 0), [image]);
  return (
    <canvas
      ref={canvas}
      class="pickable"
      width={image.width}
      height={image.height}
      onClick={(event) => onPick(event.offsetX)}
    />
  );
}

/** The frequency of a chirp through its window: it rises from its symbol, and folds at the top. */
function chirpPath({ x, y }: Panel, start: number, share: number): string {
  const [fold, frequency] = [start + 1 - share, share - 0.5];
  return `M${x(start)} ${y(frequency)}L${x(fold)} ${y(0.5)}M${x(fold)} ${y(-0.5)}L${x(start + 1)} ${y(frequency)}`;
}

function envelopePath({ envelope }: Picture, { width, y }: Panel): string {
  const shape = area<readonly [number, number]>()
    .x((_, column) => (width * (column + 0.5)) / envelope.length)
    .y0(([least]) => y(least))
    .y1(([, most]) => y(most));
  return shape.digits(1)(envelope) ?? '';
}

export function SignalCard({ scene }: { scene: Scene }) {
  const { grid, sent, pictures, peakToMeanDb } = scene;
  const { picture: which = 'sent', span = 'burst' } = look.value;
  const picture = pictures[which][span] ?? pictures[which].burst;
  const { reading, slot } = step.value;
  const slotTime = grid.stepChips / grid.chips;
  const start = slot * slotTime;
  const time: Axis = {
    domain: [picture.spanChips[0] / grid.chips, picture.spanChips[1] / grid.chips],
    title: 'Symbol times from the start of the burst',
  };
  const pick = (at: number): void =>
    goTo({
      reading,
      slot: Math.max(0, Math.min(sent.symbols.length - 1, Math.round((at - 0.5) / slotTime))),
    });
  const windowBox = ({ x, height }: Panel, kind: string) => (
    <rect class={kind} x={x(start)} width={x(1) - x(0)} height={height} />
  );
  const peak = Math.max(...picture.envelope.map(([, most]) => most));
  return (
    <Card
      title="Signal"
      detail={`${sent.symbols.length} ${sent.symbols.length > 1 ? `chirps, one every ${grid.stepChips} of ${grid.chips} chips` : 'chirp'} · sent peak ${peakToMeanDb.toFixed(1)} dB over the mean`}
      tools={
        <>
          <Segmented
            hidesLabel
            label="Signal shown"
            name="picture"
            value={which}
            choices={[
              ['sent', 'Sent'],
              ['received', 'Received'],
            ]}
            onChange={(name) => change('explore', { picture: name })}
          />
          {pictures.sent.frame && (
            <Segmented
              hidesLabel
              label="Time shown"
              name="span"
              value={span}
              choices={[
                ['burst', 'Burst'],
                ['frame', 'Whole frame'],
              ]}
              onChange={(name) => change('explore', { span: name })}
            />
          )}
        </>
      }
    >
      <Chart
        label={`Spectrogram of what was ${which}, with the window and the chirp of slot ${slot} marked`}
        height={HEIGHTS.spectrogram}
        x={{ ...time, isHidden: true }}
        y={{ domain: [-picture.reach, picture.reach], title: 'Frequency / bandwidth' }}
        backdrop={({ x }) => (
          <Pixels image={picture.heatMap.image} onPick={(at) => pick(x.invert(at))} />
        )}
      >
        {(panel) => (
          <>
            {windowBox(panel, 'window-on-heat')}
            <path class="own-chirp" d={chirpPath(panel, start, sent.symbols[slot] / grid.chips)} />
          </>
        )}
      </Chart>
      <Chart
        label={`Envelope of what was ${which}. It peaks at ${peak.toFixed(1)} times one sent chirp`}
        height={HEIGHTS.envelope}
        x={time}
        y={{ domain: [0, HEADROOM * peak], title: 'Envelope' }}
      >
        {(panel) => (
          <>
            {windowBox(panel, 'window')}
            <path class="envelope" d={envelopePath(picture, panel)} />
          </>
        )}
      </Chart>
    </Card>
  );
}

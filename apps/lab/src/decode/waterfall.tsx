import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { Chart, type Panel } from '../chart/chart.js';
import { Button } from '../ui/button.js';
import { Card } from '../ui/layout.js';
import { Fault } from '../ui/messages.js';
import { type Box, boxAt, drawBoxes, extentOfFrame, place } from './boxes.js';
import type { RecordingSummary } from './decode-service.js';
import type { Direction } from './extent.js';
import { showWhole, watchGestures, ZOOM_STEP, zoomBy } from './gestures.js';
import { frames, selected } from './model.js';
import {
  detail,
  drawDetail,
  extent,
  isRedrawing,
  isZoomed,
  overview,
  pictureFault,
} from './pictures.js';

const HEIGHT = 320;
/** The file is read again once the view has been still for this long. */
const SETTLE_MS = 120;

const HELP =
  'Drag to move. Scroll or pinch to zoom, with Shift for frequency. Keys: arrows, + and −, Page Up and Page Down, Home.';

function Picture({
  width,
  height,
  sampleRateHz,
}: Pick<Panel, 'width' | 'height'> & { sampleRateHz: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const boxes = useRef<Box[]>([]);
  const [view, found, chosen] = [extent.value, frames.value, selected.value];
  const tiles = [overview.value, detail.value];
  const scale = devicePixelRatio;
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    context.setTransform(scale, 0, 0, scale, 0, 0);
    context.clearRect(0, 0, width, height);
    for (const tile of tiles) {
      if (tile === undefined) continue;
      const box = place(tile.extent, view, { width, height });
      context.drawImage(tile.canvas, box.x, box.y, box.width, box.height);
    }
    boxes.current = found.map((frame) =>
      place(extentOfFrame(frame, sampleRateHz), view, { width, height }),
    );
    drawBoxes(context, found, boxes.current, chosen);
  });
  useEffect(() => {
    const timer = setTimeout(() => drawDetail(Math.ceil(width), height), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [view, width, height]);
  useEffect(() => {
    const listening = new AbortController();
    const pick = (x: number, y: number): void => {
      selected.value = boxAt(boxes.current, x, y);
    };
    if (canvas.current) watchGestures(canvas.current, pick, listening.signal);
    return () => listening.abort();
  }, []);
  return (
    <canvas
      ref={canvas}
      class="waterfall"
      width={Math.round(width * scale)}
      height={Math.round(height * scale)}
      tabIndex={0}
      aria-label={`Spectrogram. ${HELP}`}
      aria-busy={isZoomed.value ? isRedrawing.value : !overview.value?.isDone}
    />
  );
}

function ZoomButtons({ direction, title }: { direction: Direction; title: string }) {
  return (
    <span class="stepper">
      <span aria-hidden="true">{title}</span>
      <Button
        icon="minus"
        label={`Zoom out in ${direction}`}
        onClick={() => zoomBy(direction, 1 / ZOOM_STEP)}
      />
      <Button
        icon="plus"
        label={`Zoom in on ${direction}`}
        onClick={() => zoomBy(direction, ZOOM_STEP)}
      />
    </span>
  );
}

function ColourKey() {
  const tile = (isZoomed.value && detail.value) || overview.value;
  if (tile === undefined) return null;
  const [low, high] = tile.rangeDb.map((value) => value.toFixed(0).replace('-', '−'));
  return (
    <span class="colour-key">
      {low} <span class="ramp" /> {high} dBFS a bin
    </span>
  );
}

export function Waterfall({
  recording: { sampleRateHz, centreHz },
}: {
  recording: RecordingSummary;
}) {
  const { time, frequency } = extent.value;
  const [unitHz, title] = centreHz === undefined ? [1e3, 'Offset (kHz)'] : [1e6, 'Frequency (MHz)'];
  const onAxis = (turns: number): number => ((centreHz ?? 0) + turns * sampleRateHz) / unitHz;
  return (
    <Card
      title="Spectrogram"
      detail={<ColourKey />}
      tools={
        <>
          <ZoomButtons direction="time" title="Time" />
          <ZoomButtons direction="frequency" title="Frequency" />
          <Button icon="fit" label="Show all" isDisabled={!isZoomed.value} onClick={showWhole} />
        </>
      }
    >
      <Fault message={pictureFault.value} />
      <Chart
        label="The spectrogram's axes"
        height={HEIGHT}
        x={{ domain: [time[0] / sampleRateHz, time[1] / sampleRateHz], title: 'Time (s)' }}
        y={{ domain: [onAxis(frequency[0]), onAxis(frequency[1])], title }}
        backdrop={({ width, height }) => (
          <Picture width={width} height={height} sampleRateHz={sampleRateHz} />
        )}
      />
      <p class="help">{HELP}</p>
    </Card>
  );
}

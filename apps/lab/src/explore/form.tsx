import { CHANNEL_SETTINGS } from '@selora/channel/settings';
import { counted } from '@selora/commands';
import { MAX_OVERLAP, MAX_SF, MIN_SF, PHASE_LAWS } from '@selora/dsp';
import { ENVELOPES } from '@selora/modem';
import { change, settings } from '../app/address.js';
import { PresetField } from '../app/preset-field.js';
import { Button } from '../ui/button.js';
import { type Choices, Segmented, SelectField, SliderField, TextField } from '../ui/fields.js';
import { FlagFields, isAnyTyped } from '../ui/flag-fields.js';
import { Group } from '../ui/layout.js';
import { scene, typed } from './model.js';
import { LOOK_NAMES, NO_NOISE_DB, PRESETS, STAGE_FLAGS } from './settings.js';

/** One step past its top, the slider takes the noise away. */
const SNR_SLIDER_DB = { min: -30, max: 30 };

const FADINGS = CHANNEL_SETTINGS.flatMap((each) =>
  each.key === 'channel' && 'choices' in each ? each.choices : [],
);

const capitalised = (names: readonly string[]): Choices =>
  names.map((name) => [name, name === 'awgn' ? 'AWGN' : name[0].toUpperCase() + name.slice(1)]);

/** What a field needs to show and change one setting. */
function bind(name: string) {
  return {
    name,
    value: typed.value[name] ?? '',
    onChange: (text: string) => change('explore', { [name]: text }),
  };
}

function Content() {
  const hasSymbols = 'symbols' in typed.value;
  const choose = (kind: string): void =>
    change('explore', {
      symbols: kind === 'symbols' ? (scene.value?.sent.symbols.join() ?? '0') : undefined,
    });
  return (
    <>
      <Segmented
        label="Send"
        name="content"
        value={hasSymbols ? 'symbols' : 'message'}
        choices={[
          ['message', 'A message'],
          ['symbols', 'Bare symbols'],
        ]}
        onChange={choose}
      />
      {hasSymbols ? (
        <TextField key="symbols" label="Symbols" isLive {...bind('symbols')} />
      ) : (
        <TextField
          key="message"
          label="Message"
          isLive
          aside={
            <span class="readout">
              {counted(new TextEncoder().encode(typed.value.message).length, 'byte')}
            </span>
          }
          {...bind('message')}
        />
      )}
    </>
  );
}

export function ExploreForm() {
  const { sf, overlap, snr, seed } = typed.value;
  const isPlain = overlap === '1';
  const setSf = (text: string): void =>
    change('explore', {
      sf: text,
      ...(Number(overlap) > 2 ** Number(text) && { overlap: `${2 ** Number(text)}` }),
    });
  return (
    <>
      <PresetField
        view="explore"
        presets={PRESETS}
        typed={settings.explore.value}
        looks={LOOK_NAMES}
      />
      <Content />
      <SliderField
        label="Spreading factor"
        min={MIN_SF}
        max={MAX_SF}
        text={`SF${sf}`}
        {...bind('sf')}
        onChange={setSf}
      />
      <SliderField
        label="Overlap"
        min={1}
        max={Math.min(MAX_OVERLAP, 2 ** Number(sf) || MAX_OVERLAP)}
        text={isPlain ? 'K = 1, plain LoRa' : `K = ${overlap}`}
        {...bind('overlap')}
      />
      <Segmented
        label="Phase law"
        choices={capitalised(PHASE_LAWS)}
        isDisabled={isPlain}
        {...bind('phase-law')}
      />
      <Segmented
        label="Envelope"
        choices={capitalised(ENVELOPES)}
        isDisabled={isPlain}
        {...bind('envelope')}
      />
      <SliderField
        label="SNR of one chirp"
        min={SNR_SLIDER_DB.min}
        max={SNR_SLIDER_DB.max + 1}
        text={Number(snr) === NO_NOISE_DB ? 'no noise' : `${snr.replace('-', '−')} dB`}
        {...bind('snr')}
        onChange={(text) =>
          change('explore', { snr: Number(text) > SNR_SLIDER_DB.max ? `${NO_NOISE_DB}` : text })
        }
      />
      <SelectField
        label="Channel"
        choices={capitalised(FADINGS)}
        {...bind('channel')}
        value={typed.value.channel ?? scene.value?.channel ?? 'awgn'}
      />
      <div class="field beside">
        <TextField label="Seed" isLive {...bind('seed')} />
        <Button onClick={() => change('explore', { seed: `${(Number(seed) || 0) + 1}` })}>
          Draw again
        </Button>
      </div>
      <Group title="Echoes, motion and radios" isInUse={isAnyTyped(STAGE_FLAGS, typed.value)}>
        <FlagFields
          flags={STAGE_FLAGS}
          typed={typed.value}
          onChange={(changes) => change('explore', changes)}
        />
      </Group>
    </>
  );
}

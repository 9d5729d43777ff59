import { type Flag, nameOfFlag, SCENARIO_FLAG_GROUPS } from '@selora/commands';
import { settings } from '../app/address.js';
import { Button } from '../ui/button.js';
import { SelectField } from '../ui/fields.js';
import { FlagFields, isAnyTyped } from '../ui/flag-fields.js';
import { Group } from '../ui/layout.js';
import { changeSettings, planFault, typed } from './model.js';
import { PRESETS, THREADS_FLAG } from './settings.js';

const { scenario, stages, gain, frames } = SCENARIO_FLAG_GROUPS;

const named = (...names: string[]): Flag[] =>
  names.flatMap((name) => scenario.flags.filter((flag) => nameOfFlag(flag) === name));

const MAIN_FLAGS = named('sf', 'overlap', 'detector', 'channel', 'snr');
const LIMIT_FLAGS = [
  ...named('min-errors', 'max-frames', 'estimator', 'precision', 'seed', 'label'),
  THREADS_FLAG,
];
const TARGET_FLAGS = named('ebn0', 'target-ser', 'target-ber', 'target-fer');
/** Whatever is named nowhere else, so that a new flag has its field. */
const OTHER_FLAGS = scenario.flags.filter(
  (flag) => ![...MAIN_FLAGS, ...LIMIT_FLAGS, ...TARGET_FLAGS].includes(flag),
);

const GROUPS: readonly (readonly [string, readonly Flag[]])[] = [
  ['How long to run', LIMIT_FLAGS],
  ['Eb/N0, or a target', TARGET_FLAGS],
  ['Schemes and bursts', OTHER_FLAGS],
  ['Echoes, motion and radios', stages.flags],
  ['A wrong gain', gain.flags],
  ['Whole coded frames', frames.flags],
];

export function SimulateForm() {
  const { y: _, ...own } = typed.value;
  const chosen = PRESETS.find(([, preset]) => JSON.stringify(preset) === JSON.stringify(own));
  const choose = (title: string): void => {
    settings.simulate.value = PRESETS.find(([each]) => each === title)?.[1] ?? own;
  };
  const props = { typed: typed.value, onChange: changeSettings, fault: planFault.value };
  return (
    <>
      <SelectField
        label="Preset"
        name="preset"
        value={chosen?.[0] ?? 'Your own'}
        choices={PRESETS.map(([title]) => [title, title])}
        onChange={choose}
      />
      <FlagFields flags={MAIN_FLAGS} {...props} />
      {own.file !== undefined && (
        <div class="field beside">
          <p class="help">
            The loaded file also has settings that no field can show, such as its own taps.
          </p>
          <Button onClick={() => changeSettings({ file: undefined })}>Drop them</Button>
        </div>
      )}
      {GROUPS.map(([title, flags]) => (
        <Group key={title} title={title} isInUse={isAnyTyped(flags, own)}>
          <FlagFields flags={flags} {...props} />
        </Group>
      ))}
    </>
  );
}

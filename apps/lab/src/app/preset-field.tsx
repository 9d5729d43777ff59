import type { TypedFlags } from '@selora/commands';
import { SelectField } from '../ui/fields.js';
import { settings, type ViewName } from './address.js';

interface PresetProps {
  readonly view: ViewName;
  readonly presets: readonly (readonly [title: string, settings: TypedFlags])[];
  readonly typed: TypedFlags;
  /** The settings that only say what is looked at, and so do not make a preset another. */
  readonly looks: readonly string[];
}

export function PresetField({ view, presets, typed, looks }: PresetProps) {
  const keyOf = (flags: TypedFlags): string =>
    JSON.stringify(Object.entries(flags).filter(([name]) => !looks.includes(name)));
  const [chosen = 'Your own'] = presets.find(([, preset]) => keyOf(preset) === keyOf(typed)) ?? [];
  const choose = (title: string): void => {
    settings[view].value = presets.find(([each]) => each === title)?.[1] ?? typed;
  };
  return (
    <SelectField
      label="Preset"
      name="preset"
      value={chosen}
      choices={presets.map(([title]) => [title, title])}
      onChange={choose}
    />
  );
}

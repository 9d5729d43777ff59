import { effect, signal } from '@preact/signals';
import { Button } from '../ui/button.js';
import { stored } from './storage.js';

const THEMES = ['auto', 'light', 'dark'] as const;

const kept = stored('localStorage', 'theme');
const theme = signal(THEMES.find((name) => name === kept.read()) ?? 'auto');

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

export function ThemeButton() {
  const next = THEMES[(THEMES.indexOf(theme.value) + 1) % THEMES.length];
  const choose = (): void => {
    theme.value = next;
    kept.write(next);
  };
  return (
    <Button
      icon={theme.value}
      label={`Theme: ${theme.value}. Change to ${next}`}
      onClick={choose}
    />
  );
}

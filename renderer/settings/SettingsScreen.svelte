<script lang="ts">
  import { app, updateSettings } from '../common/app-state.svelte';
  import Field from '../common/Field.svelte';
  import Page from '../common/Page.svelte';
  import Select from '../common/Select.svelte';
  import BackgroundSettings from './BackgroundSettings.svelte';

  const THEME_LABELS = { system: 'Same as the system', light: 'Light', dark: 'Dark' };
</script>

<Page>
  <h1>Settings</h1>
  <h2>Window</h2>
  <div class="card">
    <div class="narrow">
      <Field label="Appearance">
        <Select
          labels={THEME_LABELS}
          bind:value={() => app.settings.theme, (theme) => updateSettings({ theme })}
        />
      </Field>
    </div>
  </div>
  <h2>In the background</h2>
  <div class="card"><BackgroundSettings /></div>
  <p class="muted small">Twofork {app.version}</p>
</Page>

<style>
  h2 {
    margin-top: var(--space-2);
  }

  .card {
    padding: var(--space-4);
  }

  .narrow {
    max-width: 380px;
  }
</style>

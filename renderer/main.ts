import './styles/index.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { loadAppState } from './common/app-state.svelte';

await loadAppState();
mount(App, { target: document.body });

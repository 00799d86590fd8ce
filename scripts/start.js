import './setup.js';

// In this process, so that signals reach the server itself.
await import('../dist/src/cli/main.js');

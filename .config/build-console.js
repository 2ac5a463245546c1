// Builds the console into dist/console.

// What the scripts named `hermesc` run, here and in the stand-in for `hermes-compiler`.
"use strict";

const path = require("node:path");

require("./launch").launch({
  // By this name the binary knows that it builds an app, and so never guesses the target.
  argv0: path.join(__dirname, "../build/bin/hermesc"),
  // Expo compiles a temporary file, perhaps from the root of a monorepo. The plugin names the app.
  cwd: process.env.MINIHBC_EXPO_APP || undefined,
});

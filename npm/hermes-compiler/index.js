// React Native's podspec finds this folder with `require.resolve("hermes-compiler")`.
"use strict";

module.exports = {};

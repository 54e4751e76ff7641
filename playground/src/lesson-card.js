// The card above the editor that tells a lesson.

import { button, element } from "../../src/inspect/web/dom.js";
import { LESSONS } from "./lessons.js";

/** @import { Lesson } from "./lessons.js" */

/** @param {string} text */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));

/**
 * @param {Lesson} lesson
 * @param {{solve: () => void, open: (lesson: Lesson) => void, close: () => void}} actions
 */
export function drawLesson(lesson, { solve, open, close }) {
  const index = LESSONS.indexOf(lesson);
  const next = LESSONS.at(index + 1);
  const buttons = [button("primary", "Do it for me", solve), button("", "Start again", () => open(lesson))];
  if (next) buttons.push(button("", "Next lesson", () => open(next)));
  const closer = Object.assign(button("close", "×", close), { ariaLabel: "Close the lesson" });
  return [
    element("h2", "", element("span", "", lesson.title), closer),
    element("p", "", ...prose(lesson.text)),
    element("p", "task", element("b", "", "Try it. "), ...prose(lesson.task)),
    element("div", "toolbar", ...buttons),
  ];
}

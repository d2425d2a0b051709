// node main.js BROWSER PAGE.html...: checks each page at several widths, on paper, and with axe. If there is
// a file PAGE.facts, it also uses the page as a reader would.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";

import axe from "axe-core";
import puppeteer from "puppeteer-core";

import { layoutFaults, spoil } from "./layout.js";
import { use } from "./use.js";

const WIDTHS = [360, 480, 768, 1024, 1280, 1920];
// A4 within its margins.
const PAPER_WIDTH = 688;
const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-component-update"];
// Chromium does not start as root with its sandbox.
if (process.getuid?.() === 0) FLAGS.push("--no-sandbox");

async function faultsAt(page, width, medium) {
  await page.emulateMediaType(medium);
  await page.setViewport({ width, height: 1000 });
  await page.evaluate(() => dispatchEvent(new Event("resize")));
  return (await page.evaluate(layoutFaults)).map((fault) => `on ${medium}, ${width} wide: ${fault}`);
}

async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  // The shapes within a map are many, and are no concern of any rule.
  const { violations } = await page.evaluate(() => window.axe.run({ exclude: ["svg > g"] }, { resultTypes: ["violations"] }));
  return violations.map(({ id, nodes }) => `axe: ${id} at ${nodes[0].target}`);
}

async function check(page, path) {
  await page.setViewport({ width: 1400, height: 1000 });
  await page.goto(pathToFileURL(path).href);
  const facts = path.replace(/html$/, "facts");
  const read = (extension) => readFileSync(path.replace(/html$/, extension), "utf8");
  if (existsSync(facts)) {
    await page.evaluate(use, JSON.parse(read("facts")), read("json"), read("svg"));
    await page.reload();
  }
  await page.$$eval("details", (folds) => folds.forEach((fold) => (fold.open = true)));
  const faults = await accessibilityFaults(page);
  for (const width of WIDTHS) faults.push(...(await faultsAt(page, width, "screen")));
  faults.push(...(await faultsAt(page, PAPER_WIDTH, "print")));
  await page.emulateMediaType("screen");
  await page.$$eval("#zoom-in", (buttons) => buttons.forEach((button) => button.click()));
  faults.push(...(await faultsAt(page, 1280, "screen")));

  if (await page.$(".map > svg .district[visibility=visible]")) {
    await page.evaluate(spoil);
    const seen = (await page.evaluate(layoutFaults)).join();
    assert.match(seen, /table \S+ is clipped/, "a clipped table goes unseen");
    assert.match(seen, /covers/, "a covered number goes unseen");
  }
  return faults;
}

const [executablePath, ...paths] = process.argv.slice(2);
const browser = await puppeteer.launch({ executablePath, args: FLAGS, pipe: true });
try {
  for (const path of paths) {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(`${error}`));
    const faults = [...(await check(page, path)), ...errors];
    console.log(`The page ${basename(path)} ${faults.length ? "failed:" : "passed."}`);
    for (const fault of faults.slice(0, 12)) console.log(`  ${fault}`);
    if (faults.length) process.exitCode = 1;
    await page.close();
  }
} finally {
  await browser.close();
}

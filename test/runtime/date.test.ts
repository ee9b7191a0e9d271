import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { test } from "vitest";
import { checkCalls, lines, sample } from "./calls.js";

/** What GNU date prints for each input. Homebrew installs it as gdate. */
function gnu(inputs, format) {
  const options = { input: lines(inputs), encoding: "utf8", env: { ...process.env, LC_ALL: "C" } };
  const program = process.platform === "darwin" ? "gdate" : "date";
  return execFileSync(program, ["-u", "-f", "-", `+${format}`], { ...options, maxBuffer: 1 << 28 }).split(
    "\n",
    inputs.length,
  );
}

const call = (name, words, result) => ({ words: [`date::${name}`, ...words], output: `${result}\n` });
const second = fc.integer({ min: Date.UTC(1900, 0) / 1000, max: Date.UTC(2101, 0) / 1000 - 1 });
const moments = sample(fc.noBias(second), 60).map((seconds) => `@${seconds}`);
const years = Array.from({ length: 201 }, (_, index) => 1900 + index);

test("the calendar agrees with GNU date at the turn of every year and of every February", () => {
  // BASHLINT_TEST_ALL_DATES=1 tries all 73,414 days, which takes minutes: add --testTimeout 0.
  const inputs = process.env.BASHLINT_TEST_ALL_DATES
    ? Array.from({ length: 73_414 }, (_, index) => `1900-01-01 ${index} days`)
    : years.flatMap((year) => [`${year}-01-01`, `${year}-03-01 -1 day`, `${year}-12-31`]);
  const dates = gnu(inputs, "%F");
  const format = "%F %j %u %G-W%V %s %U %D";
  checkCalls("require date", [
    ...gnu(dates, format).map((text, index) => call("format", [dates[index], format], text)),
    ...gnu(
      years.map((year) => `${year}-12-31`),
      "%j",
    ).map((days, index) => ({ words: ["date::is_leap_year", years[index]], status: days === "366" ? 0 : 1 })),
  ]);
});

test("every format code agrees with GNU date", () => {
  const format =
    "%Y %y %m %d %e %j %B %b %A %a %u %w %G %V %H %I %M %S %p %F %T %s %U %-U %D %% %-d %-m %-e %-I %-j";
  const calls = gnu(moments, format).map((text, index) => call("format", [moments[index], format], text));
  checkCalls("require date; IFS=-:; shopt -s nocasematch", calls);
});

test.each([
  ["%F", ["%Y/%-m/%-d", "%Y%m%d", "%-m/%-d/%Y", "%-d %B %Y", "%d-%^b-%Y", "%A, %B %-d, %Y"]],
  [
    "%FT%T",
    [
      "%FT%TZ",
      "%FT%T.25+05:30",
      "%F %R -0800",
      "%b %-d, %Y %-I:%M %P",
      "%a %b %e %T UTC %Y",
      "%a, %d %b %Y %T +0100",
    ],
  ],
])("spellings are read as GNU date reads them, to %s", (iso, spellings) => {
  const written = spellings.flatMap((spelling) => gnu(moments.slice(0, 25), spelling));
  checkCalls(
    "require date",
    gnu(written, iso).map((text, index) => call("parse", [written[index]], text)),
  );
});

test("arithmetic agrees with GNU date", () => {
  const unit = fc.constantFrom("days", "weeks", "months", "years", "hours", "minutes", "seconds");
  const steps = sample(fc.tuple(fc.integer({ min: -800, max: 800 }), unit), moments.length);
  // GNU date runs on into the next month where date::add stops at the last day, so start from days that all have.
  const starts = gnu(moments, "%FT%T").map((start) => start.replace(/(29|30|31)T/, "28T"));
  const ends = gnu(
    starts.map((start, index) => `${start}Z ${steps[index].join(" ")}`),
    "%FT%T",
  );
  const epochDays = (dates) => gnu(dates, "%s").map((seconds) => Math.floor(seconds / 86_400));
  const [from, to, weeks] = [epochDays(starts), epochDays(ends), gnu(starts, "%u %G-W%V")];
  checkCalls(
    "require date",
    starts.flatMap((start, index) => [
      call("add", [start, ...steps[index]], ends[index]),
      call("days_between", [start, ends[index]], to[index] - from[index]),
      call("julian_day", [start], from[index] + 2_440_588),
      call("from_julian_day", [from[index] + 2_440_588], start.slice(0, 10)),
      call("weekday", [start], weeks[index][0]),
      call("iso_week", [start], weeks[index].slice(2)),
      call("time_to_seconds", [start.slice(11)], Date.parse(`1970-01-01${start.slice(10)}Z`) / 1000),
      call("seconds_to_time", [Date.parse(`1970-01-01${start.slice(10)}Z`) / 1000], start.slice(11)),
    ]),
  );
});

test("Easter agrees with the method of epacts", () => {
  const easter = (year) => {
    const [golden, century] = [(year % 19) + 1, Math.floor(year / 100) + 1];
    const correction = Math.floor((8 * century + 5) / 25) - Math.floor((3 * century) / 4);
    let epact = (((11 * golden + 27 + correction) % 30) + 30) % 30;
    if (epact === 24 || (epact === 25 && golden > 11)) epact += 1;
    const moon = new Date(Date.UTC(year, 2, epact > 23 ? 74 - epact : 44 - epact));
    return new Date(moon.getTime() + (7 - moon.getUTCDay()) * 86_400_000).toISOString().slice(0, 10);
  };
  checkCalls(
    "require date",
    [1583, ...years, 4200, 9999].map((year) => call("easter", [year], easter(year))),
  );
});

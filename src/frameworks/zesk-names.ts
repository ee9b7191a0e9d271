import { names } from "./modules.js";

/** First words that many functions share. A glob for each also covers the ones that later releases add. */
const FAMILIES = names(`
  apt assert aws bash bitbucket build catch character color console daemontools darwin date decorate
  deploy deprecated developer directory docker documentation dot dump environment escape execute file
  files git github has hook identical install interactive is json junit list man map mariadb markdown
  mock network node package path php pip printf process python quote release return ssh string test text
  timing trim url usage user version xdebug
`);

const OTHERS = names(`
  alpineContainer apkIsInstalled applicationHome applicationHomeAliases approveBashSource approvedSources
  backgroundProcess booleanChoose booleanParse boxedHeading brewInstall cachedShaPipe cannon clampDigits
  clearLine confirmMenu confirmYesNo contextOpen contextShow convertValue cpuCount cpuLoadAverage
  crontabApplicationUpdate cursorGet cursorSet debugOpenFiles debuggingStack decorate decorations echoBar
  evalCheck exampleFunction executableExists executableRequire execute extensionLists
  findUncaughtAssertions fingerprint floatRound floatTruncate grepSafe groupID helpArgument hostTTFB
  hostnameFull housekeeper inArray incrementor insideDocker integerClamp ipLookup isiTerm2 json
  labeledBigText lineFill linkCreate linkRename loadAverage localePlural localePluralWord
  logDirectoryRotate logRotate loopExecute lowercase makeShellFilesExecutable maximumFieldLength
  maximumLineLength muzzle muzzleReturn newRelease newlineHide notify notifyURL npmInstall npmUninstall
  outputTrigger parseBoolean pause pcregrepBinary pcregrepInstall pipeRunner plasterLines plumber plural
  pluralWord randomString readlineConfigurationAdd reloadChanges removeFields repeat replaceFirstPattern
  rotateLog rotateLogs rsyncInstall sedReplacePattern serviceToPort serviceToStandardPort shaPipe
  singleBlankLines statusMessage sysvInitScriptInstall sysvInitScriptUninstall tarCreate
  tarExtractPattern terraformInstall terraformUninstall throwArgument throwEnvironment timing todayDate
  tofuInstall tofuUninstall tomorrowDate tools unquote uppercase validate validateTypeList veeGitTag
  watchDirectory websiteScrape whichExists whichHook yarnInstall yesterdayDate yumIsInstalled
`);

/** Globs of Zesk Build's functions as of v0.44, for a project that has not installed it. */
export const ZESK_FUNCTIONS = [
  ...FAMILIES.map((word) => `${word}[A-Z]*`),
  ...OTHERS,
  ...names("iTerm2* __decorate* __validateType* __functionLoader"),
];

import loadGuard from "../rules/bash-lib/load-guard.js";
import { variablesReadByName } from "./by-name.js";
import { codeOf, commandPattern, filesHolding, filesNamed, sourcePattern } from "./evidence.js";
import type { Evidence, Framework } from "./framework.js";
import { frameworkFiles, names } from "./modules.js";

const UTILS = "(?:arg|calendar|date|hash|list|option|real|run|sh|talk|test|text|time)-utils";
const SOURCES_UTILS = commandPattern(String.raw`(?:source|\.)[ \t]+["']?(${UTILS}\.sh)(?![\w.-])`);
const SOURCES_ALL = sourcePattern(String.raw`(bash-lib\.sh)`);

const LIST_CHANGERS = names("add add_once insert insert_once pop remove set sort");
const CHANGERS = [
  ...LIST_CHANGERS.flatMap((verb) => [`list_${verb}`, `__list_${verb}`]),
  ...names(`list_push list_set_item add_list add_list_once push_list pop_list insert_list insert_list_once
    remove_list_item set_list_item sort_list hash_put hash_set hash_set_default hash_delete hash_delete_if
    hash_merge hash_reset`),
];
const CREATORS = names("list_init __list_init init_list hash_init split_into __split_into");
const COPIERS = names("list_copy __list_copy copy_list");
const READERS = names("list_* __list_* *_list hash_* *_hash has_key check_size* check_item* check_*key*");

/** Each of these also exists as `__name`, which skips the check of its arguments. */
const CHECKED = names(`numarg_or_input arg_or_input args_or_input arg_or_stdin args_or_stdin append_arg
  append_args list_get list_item list_items list_dump in_list list_size list_sorted list_join list_lookup
  list_grep list_reduce list_map list_max list_min list_sum list_avg list_print print_list lookup_error
  sort_list2lines add_opt add_optarg add_option all_opts all_args rm_file_later add_trap rm_trap filter_traps
  reset_traps get_traps talk talkf warn warnf vtalk vtalkf votalk votalkf nrtalk nrtalkf nvtalk nvtalkf nqtalk
  nqtalkf nrvtalk nrvtalkf error errorf die dief split_str args2lines sort_str2lines join_lines sort_str
  str_sort`);

const OTHERS = names(`list_member get_list_item dump_list sorted_list join_list lookup_list grep_list
  reduce_list map_list max_list min_list sum_list avg_list make_list hash_default hash_info hash_get
  hash_get_keys hash_keys hash_values hash_each hash_each_pair hash_member hash_include hash_size hash_print
  print_hash in_hash has_key init_options reset_options run safe_run fn_exists reset_util_vars help_pager
  help_args_func help_func_filter str_len mstr_len byte_len char_len lowercase uppercase trim ltrim rtrim
  squeeze split_input url_encode url_decode html_encode html_decode real_compute real_eval real_cond real_int
  real_frac sin cos tan cotan sec cosec csc hypot asin acos atan arccot arcsin arccos arctan log logn log10
  exp pow deg ndeg rad abs round init_tests start_test end_test run_tests summarize_tests check_true
  check_false check_size* check_item* check_key* check_no_key check_value check_empty check_equal
  check_unequal check_match* check_nomatch* check_[lg][te] check_eq check_ne check_out* check_err*
  date_parse* date_to_* date_arg date_format date_print date_adjust date_add date_sub date_day_num parse_date
  format_date print_date printd get_date_* days_between days_in_month last_day_of_month month_number
  is_leap_year day_of_week week_number easter today tomorrow yesterday [aj]days_to_* jdn_to_date time_parse*
  time_add time_sub time_format time2secs secs2hms`);

/** Variables that a program sets for the library to read. */
const SETTINGS = names(
  "verbose norun quiet real_scale EUROPEAN_DATES DATE_FORMAT TIME_FORMAT options option_pairs",
);

/** `list_pop` and the date and time parsers leave their results in these. */
const RESULTS = names("item year month day hours minutes seconds mins secs");

const CONSTANTS = names(`CHAR_NL CHAR_TAB CHAR_WS PI days_at_epoch days_before_month days_in_month month_names
  weekday_names ResetColor`);

/** What prompt-colors.sh sets: `Red`, `BoldCyan`, `DimBlueBg`. */
const COLORS = names("Black Red Green Yellow Blue Magenta Cyan White").flatMap((color) =>
  ["", "Bold", "Bright", "Dim"].flatMap((lead) => ["", "Fg", "Bg"].map((end) => lead + color + end)),
);

export const bashLib: Framework = {
  name: "bash-lib",
  title: "bash-lib",
  detect(evidence) {
    for (const { path, text } of filesHolding(evidence, "-utils.sh", "bash-lib.sh")) {
      for (const pattern of [SOURCES_ALL, SOURCES_UTILS]) {
        const sourced = pattern.test(text) ? codeOf(text).matchAll(new RegExp(pattern, "gm")) : [];
        for (const [, name = ""] of sourced)
          if (!hasNamesake(name, evidence)) return `${path} sources ${name}`;
      }
    }
    return undefined;
  },
  settings: {
    "function-namespace": "off",
    "variable-namespace": "off",
    // Its files are sourced, and have no shebang.
    "shellcheck/SC2148": "off",
  },
  idioms: {
    providedFunctions: [
      ...CHANGERS,
      ...CREATORS,
      ...COPIERS,
      ...CHECKED.flatMap((name) => [name, `__${name}`]),
      ...OTHERS,
    ],
    implicitFunctions: ["test_*"],
    providedVariables: [...SETTINGS, ...RESULTS, ...CONSTANTS, ...COLORS],
    implicitVariables: SETTINGS,
    publicNames: [/^__[a-z]/],
    importers: [
      frameworkFiles(
        new RegExp(`(^|/)(${UTILS}|bash-lib|bash-check|help-util|prompt-colors|reset-util-vars)\\.sh$`),
      ),
    ],
    assigners: [
      ...CREATORS.map((command) => ({ command, position: 1 })),
      ...COPIERS.map((command) => ({ command, position: 2 })),
    ],
    mutators: CHANGERS.map((command) => ({ command, position: 1 })),
    extensions: [
      variablesReadByName(
        "bash-lib",
        READERS.map((command) => ({ command, position: 1 })),
      ),
    ],
  },
  rules: [loadGuard],
};

/** Many projects have a text-utils.sh of their own. bash-lib's are told by their load guard. */
function hasNamesake(name: string, evidence: Evidence): boolean {
  const own = filesNamed(evidence, name);
  return own.length > 0 && !own.some(({ text }) => /_UTILS_SH\b|^source list-utils\.sh/m.test(text));
}

# Bash completion for cmst. The program lists the words, from its table of options. Where it offers
# nothing, the shell completes file names.

_cmst() {
  local word=$2 previous=$3 command=${COMP_WORDS[1]} choices
  # The shell splits --option=value in three.
  if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi
  if ((COMP_CWORD == 1)); then command=''; fi
  choices=$("$1" --complete "$command" "$previous" 2>/dev/null)
  if [[ $choices == -* && $word != -* ]]; then choices=''; fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "${word#=}")
}

complete -o default -F _cmst cmst

# Bash completion for cmst. Where it offers nothing, the shell completes file names.

_cmst() {
  local word=$2 previous=$3 choices=''
  local instance='--name -Q --capacity --root --demands --decimals --symmetrize --encoding
    --decimal-mark --format --columns --no-edge --sheet --max-feeders --max-degree --cables
    --no-crossings --zones --clearance'
  # The shell splits --option=value in three.
  if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi

  case $previous in
    --algorithm) choices='auto partition cut price heuristic' ;;
    --penalty) choices='none classic cycle exact' ;;
    --format)
      choices='sites edges matrix orlib tsplib solomon steinlib dimacs geojson kml windio csv xlsx'
      ;;
    --symmetrize) choices='min max' ;;
    --decimal-mark) choices='point comma' ;;
    --family) choices='tc te cm' ;;
    *)
      if ((COMP_CWORD == 1)); then
        choices='solve verify status generate --help --version'
      elif [[ $word == -* ]]; then
        case ${COMP_WORDS[1]} in
          solve)
            choices="$instance --algorithm --initial --seed --time-limit --node-limit --gap
              --checkpoint --checkpoint-every -o --output --json --quiet --penalty
              --no-central-arc-rule --node-memory --debug-tree"
            ;;
          verify) choices=$instance ;;
          status) choices=--json ;;
          generate) choices='--family -n --terminals -Q --capacity --seed -o --output' ;;
        esac
        choices+=' -h --help'
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "${word#=}")
}

complete -o default -F _cmst cmst

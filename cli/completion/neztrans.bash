# Completion for neztrans in bash: eval "$(neztrans completion bash)"
_neztrans() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do
    COMPREPLY+=("$word")
  done < <(neztrans completion --words -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _neztrans neztrans

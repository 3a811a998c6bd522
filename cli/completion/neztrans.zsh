# Completion for neztrans in zsh, after compinit: eval "$(neztrans completion zsh)"
_neztrans() {
  local -a found
  found=(${(f)"$(neztrans completion --words -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( ${#found} )); then
    compadd -a found
  else
    _files
  fi
}
compdef _neztrans neztrans

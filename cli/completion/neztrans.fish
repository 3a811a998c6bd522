# Completion for neztrans in fish: neztrans completion fish | source
function __neztrans_complete
    set -l before (commandline -opc)
    set -l partial (commandline -ct)
    set -e before[1]
    neztrans completion --words -- $before "$partial" 2>/dev/null | string match -r '.+'
    or __fish_complete_path "$partial"
end
complete -c neztrans -f -a '(__neztrans_complete)'

# Stands in for PowerCLI, and runs the script $round. guests.json holds the cluster.
# As with the real one, Move-VM -RunAsync returns a task, and only Wait-Task reports that it failed.
param($round)
$guests = @(Get-Content -Raw guests.json | ConvertFrom-Json)
function Get-VMHost { 'a', 'b', 'bb', 'c' | ForEach-Object { [pscustomobject]@{ Name = $_ } } }
function Get-VM($Location) { $guests | Where-Object { $_.On -eq $Location.Name } }
function Move-VM {
    [CmdletBinding()] param($VM, $Destination, [switch]$RunAsync)
    $VM.Calls += 1
    if ($VM.Fault -eq 'refused') { Write-Error 'The operation is not allowed'; return }
    @{ VM = $VM; To = $Destination.Name }
}
function Wait-Task {
    [CmdletBinding()] param([Parameter(Mandatory)] $Task)
    foreach ($each in $Task) {
        if ($each.VM.Fault -eq 'aborted') { Write-Error 'The vMotion failed'; continue }
        $each.VM.On = $each.To
        if ($each.VM.Fault -eq 'stopped') { $each.VM.PowerState = 'PoweredOff' }
    }
}
try { & $round } finally { ConvertTo-Json $guests | Set-Content guests.json }

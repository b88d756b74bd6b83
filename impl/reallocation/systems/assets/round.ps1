# Round %(number)s of %(count)s. Its moves run together. If you run it again, it skips what has arrived.
$ErrorActionPreference = 'Stop'

# Names are compared as text. Given to a cmdlet, they would be patterns.
function Select-Named($all, $name, $id) {
    $all | Where-Object { $_ -and $name.Equals($_.Name.Trim()) -and (!$id -or $_.Id -eq $id) }
}
function Select-One($found, $name) {
    if ($found.Count -ne 1) { throw "$($found.Count) are called $name, where one should be" }
    $found[0]
}
function Find-Host($name) { Select-One @(Select-Named (Get-VMHost) $name) $name }
function Find-Guests($move, $on) { Select-Named (Get-VM -Location (Find-Host $on)) $move.Name $move.Id }
function Assert-Arrived($moves, $problem) {
    $late = @($moves | Where-Object {
        $move = $_
        $there = @(Find-Guests $move $move.To | Where-Object { !$move.Runs -or $_.PowerState -ne 'PoweredOff' })
        !$there -or @(Find-Guests $move $move.From)
    } | ForEach-Object { "$($_.Name) is not $(if ($_.Runs) { 'running ' })on $($_.To)" })
    if ($late) { throw "$($problem): $($late -join '; ')" }
}

$earlier = @(
%(earlier)s
)
$moves = @(
%(moves)s
)

# All are looked up before any starts, so that a failure leaves nothing in flight.
Assert-Arrived $earlier 'Nothing was moved, since this round is out of turn'
$pending = @(foreach ($move in $moves) {
    $here = @(Find-Guests $move $move.From)
    if (!$here) { Assert-Arrived @($move) 'Nothing was moved, since a guest has left its host'; continue }
    $guest = Select-One $here $move.Name
    if (!$move.Runs -and $guest.PowerState -eq 'PoweredOn') {
        throw "Nothing was moved, since $($move.Name) has been switched on, and the plan has no room for it"
    }
    @{ VM = $guest; Destination = (Find-Host $move.To) }
})

# One failure must not end the script while other guests are on their way.
$tasks = @(foreach ($move in $pending) { try { Move-VM @move -RunAsync } catch { Write-Warning "$_" } })
foreach ($task in $tasks) { try { Wait-Task -Task $task | Out-Null } catch { Write-Warning "$_" } }
Assert-Arrived $moves 'This round is not done'

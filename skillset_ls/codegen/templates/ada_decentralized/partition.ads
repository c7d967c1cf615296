--  How the net is split among its sequential processes.

with Net; use Net;

package Partition is

   type Process is range 1 .. $process_count;
   type Process_Set is array (Process) of Boolean;

   --  The places that protected objects hold. The token of each other place is
   --  the state of a task.
   Shared_Places : constant Place_Set :=
$shared_places;

   --  A transition with several parties is a rendezvous. Its leader fires it.
   type Ownership is record
      Leader  : Process;
      Parties : Process_Set;
   end record;

   Owners : constant array (Transition) of Ownership :=
$owners;

end Partition;

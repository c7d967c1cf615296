--  A task for each sequential process. Its state is the place that holds the
--  process's token, and Last_Update is the instant at which it got there.

$imports

package body Tasks is

   Control_Priority : constant System.Priority :=
     System.Priority'First + Control_Level;

$declarations

$bodies

   procedure Stop is
   begin
$aborts
   end Stop;

   function Have_Stopped return Boolean is
   begin
      return $terminated;
   end Have_Stopped;

end Tasks;

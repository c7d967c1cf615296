--  What actions.adb has to define.

with Net;

package Actions is
$declarations
   procedure Deadline_Missed (Missed : Net.Deadline);
   function Choose (Rivals : Net.Transition_List) return Net.Transition;

end Actions;

--  Runs the body of a CODE transition.

${imports}with Net; use Net;

procedure Execute (Which : Transition) is
begin
   case Which is
$calls
   end case;
end Execute;
